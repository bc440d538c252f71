#include "output/layout.hpp"

#include <algorithm>

#include "text.hpp"

namespace ssf::cli {
namespace {

Layout field_layout(const FieldInput& field, const Names& components) {
  Layout layout{"field",
                {"t", "r", "theta", "phi"},
                components,
                {{"", "value"}, {"err", "error"}},
                {"accuracy", "l_max", "mode_count", "tolerance_met"},
                "Phi is the retarded field. At r = inf it is r Phi, and t is t - r*."};
  layout.quantities.resize(field.gradient ? components.size() : 1);
  if (field.m) {
    layout.parts = {{"re", "real"}, {"im", "imaginary"}, {"err", "error"}};
  }
  return layout;
}

Layout inspiral_layout() {
  Layout layout;
  layout.command = "inspiral";
  layout.keys = {"t"};
  layout.details = {"E",     "Lz",    "Q",     "phase_r",   "phase_theta", "phase_phi",    "mass",
                    "p_err", "e_err", "x_err", "phase_err", "end",         "tolerance_met"};
  return layout;
}

Layout layout_of_command(const Settings& settings) {
  const Names components{"Phi", "Ft", "Fr", "Ftheta", "Fphi"};
  const Names rates{"Edot", "Ldot", "Qdot"};
  const std::vector<Part> pieces{{"cons", "conservative"},
                                 {"cons_err", "error"},
                                 {"diss", "dissipative"},
                                 {"diss_err", "error"}};
  std::vector<Part> pieces_and_total = pieces;
  pieces_and_total.insert(pieces_and_total.end(),
                          {{"total", "total", true}, {"total_err", "error", true}});
  const std::string covariant =
      "Phi is the field, and F_alpha = d_alpha Phi has covariant components.";
  const std::string losses = "Rates are per coordinate time, and positive when the orbit loses.";
  const Names work{"l_max", "order", "mode_count", "tolerance_met"};
  switch (settings.command) {
    case Command::force:
      return {
          "force",  {"psi", "chi"}, components, pieces_and_total, concatenated({"accuracy"}, work),
          covariant};
    case Command::modes:
      return {"modes",
              {"psi", "chi", "l"},
              components,
              {{"inner", "inner"},
               {"outer", "outer"},
               {"cons", "conservative"},
               {"diss", "dissipative"},
               {"reg", "regularized"},
               {"err", "error"}},
              work,
              covariant};
    case Command::flux:
      return {"flux",
              {},
              rates,
              {{"inf", "infinity"}, {"hor", "horizon"}, {"total", "total"}, {"err", "error"}},
              {"l_max", "mode_count", "tolerance_met"},
              losses};
    case Command::amplitudes:
      return {"flux",
              {"l", "m", "n", "k", "omega"},
              {"Cin", "Cup"},
              {{"re", "real"}, {"im", "imaginary"}, {"err", "error"}},
              {},
              "Cin is the amplitude at the horizon, and Cup that at infinity."};
    case Command::average:
      return {"average", settings.is_resonant_average() ? Names{"phase"} : Names{},
              rates,     pieces,
              work,      losses};
    case Command::field:
      return field_layout(settings.field, components);
    case Command::inspiral:
      return inspiral_layout();
    case Command::orbit:
      break;
  }
  return {
      "orbit",
      {},
      {},
      {},
      {"E", "Lz", "Q", "Omega_r", "Omega_theta", "Omega_phi", "p_separatrix", "iota", "r_min",
       "r_max", "Upsilon_r", "Upsilon_theta", "Upsilon_phi", "Gamma", "instability_rate", "stable"},
      {}};
}

void add_field_entries(Record& record, const FieldInput& field) {
  Names events;
  for (const auto& [t, place, r, theta, phi] : field.events) {
    const char* word = place == Place::infinity ? "inf" : "horizon";
    events.push_back(
        join({t.text(), place == Place::radius ? r.text() : word, theta.text(), phi.text()}, ","));
  }
  if (!events.empty()) {
    record.emplace_back("point", join(events, " "));
  }
  for (const auto& [name, range] : {std::pair("times", field.times), {"slice", field.slice}}) {
    if (range) {
      record.emplace_back(
          name, join({range->first.text(), range->last.text(), std::to_string(range->count)}, ","));
    }
  }
  for (const auto& [name, index] : {std::pair("l", field.l), {"m", field.m}}) {
    if (index) {
      record.emplace_back(name, std::to_string(*index));
    }
  }
  if (field.gradient) {
    record.emplace_back("gradient", "yes");
  }
}

void add_inspiral_entries(Record& record, const InspiralInput& inspiral) {
  record.emplace_back("epsilon", inspiral.epsilon.text());
  record.emplace_back("force", inspiral.force);
  if (inspiral.is_local()) {
    record.emplace_back("part", inspiral.part);
  }
  for (const auto& [name, number] : {std::pair("until-p", inspiral.until_p),
                                     {"until-t", inspiral.until_t},
                                     {"gap", inspiral.gap}}) {
    if (number) {
      record.emplace_back(name, number->text());
    }
  }
}

}  // namespace

Layout layout_of(const Settings& settings) {
  Layout layout = layout_of_command(settings);
  if (settings.chooses_precision()) {
    layout.details.emplace_back(precision_column);
  }
  return layout;
}

Names Layout::columns() const {
  Names names = concatenated(orbit_columns(), keys);
  for (const std::string& quantity : quantities) {
    for (const Part& part : parts) {
      names.push_back(part.suffix.empty() ? quantity : quantity + "_" + part.suffix);
    }
  }
  return concatenated(names, details);
}

Names Layout::file_columns(const Names& more) const {
  Layout front = *this;
  std::erase_if(front.parts, [](const Part& part) { return part.is_appended; });
  const Names names = concatenated(front.columns(), more);
  Names appended = columns();
  std::erase_if(appended, [&](const std::string& name) { return contains(names, name); });
  return concatenated(names, appended);
}

std::optional<std::size_t> position_of(const Names& columns, std::string_view name) {
  const auto at = std::find(columns.begin(), columns.end(), name);
  return at == columns.end() ? std::nullopt : std::optional<std::size_t>(at - columns.begin());
}

Names concatenated(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Selection::Selection(const Names& columns, const Names& wanted) {
  for (const std::string& name : wanted) {
    positions_.push_back(position_of(columns, name).value_or(npos));
  }
}

Row Selection::operator()(const Row& row) const {
  Row cells;
  for (const std::size_t position : positions_) {
    cells.push_back(row.at(position));
  }
  return cells;
}

void Selection::assign(Row& row, const Row& cells) const {
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    row.at(positions_[i]) = cells.at(i);
  }
}

bool is_flag(std::string_view column) { return column == "stable" || column == "tolerance_met"; }

Names labels_among(Names columns) {
  std::erase_if(columns, [](const std::string& name) { return !is_label(name); });
  return columns;
}

Record record_of(const Settings& settings) {
  Record record{{"precision", settings.precision}};
  if (settings.has_tolerance() ||
      (settings.chooses_precision() && settings.command == Command::orbit && !settings.l_max)) {
    record.emplace_back("tol", settings.tolerance.text());
  } else if (settings.sums_modes()) {
    record.emplace_back("lmax", std::to_string(settings.l_max.value_or(0)));
  }
  if (settings.command == Command::field) {
    add_field_entries(record, settings.field);
  } else if (settings.command == Command::inspiral) {
    add_inspiral_entries(record, settings.inspiral);
  } else if (settings.command != Command::orbit) {
    record.emplace_back("solver", settings.solver);
  }
  if (settings.regularizes()) {
    record.emplace_back("theta-scheme", settings.theta_scheme);
    record.emplace_back("order", settings.order ? std::to_string(*settings.order) : "default");
  }
  if (const auto& resonance = settings.resonance) {
    record.emplace_back("resonance",
                        std::to_string((*resonance)[0]) + ":" + std::to_string((*resonance)[1]));
  }
  if (settings.samples) {
    record.emplace_back("samples", std::to_string(*settings.samples));
  }
  Names items;
  for (const auto& [psi, chi] : settings.points) {
    items.push_back(psi.text() + "," + chi.text());
  }
  for (const auto& [l, m, n, k] : settings.modes) {
    items.push_back(
        join({std::to_string(l), std::to_string(m), std::to_string(n), std::to_string(k)}, ","));
  }
  for (const Number& phase : settings.resonant_phases) {
    items.push_back(phase.text());
  }
  if (!items.empty()) {
    const char* others = settings.modes.empty() ? "phase" : "mode";
    record.emplace_back(settings.has_points() ? "at" : others, join(items, " "));
  }
  return record;
}

}  // namespace ssf::cli
