/// \file
/// The rows of `ssf inspiral`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include <ssf/local_inspiral.hpp>
#include <ssf/storage.hpp>

#include "commands/calculator.hpp"
#include "commands/scalar_text.hpp"
#include "settings.hpp"

namespace ssf::cli {

template <Real T>
class InspiralRows {
 public:
  /// The input and the orbit must outlive it.
  InspiralRows(const InspiralInput& input, const KerrGeodesic<T>& orbit, const T& tolerance)
      : input_(input),
        orbit_(orbit),
        tolerance_(tolerance),
        epsilon_(to_scalar<T>(input.epsilon, "--epsilon")) {
    if (input.until_p) {
      until_.p = to_scalar<T>(*input.until_p, "--until-p");
    }
    if (input.until_t) {
      until_.time = to_scalar<T>(*input.until_t, "--until-t");
    }
    if (input.gap) {
      until_.separatrix_gap = to_scalar<T>(*input.gap, "--gap");
    }
  }

  /// Only the root has the result. No wider precision is tried after it.
  [[nodiscard]] Solution solve(const Job& job) const {
    const std::optional<Inspiral<T>> inspiral = input_.is_local() ? local(job) : adiabatic(job);
    const bool met = inspiral && inspiral->tolerance_met() &&
                     inspiral->end() != InspiralEnd::table &&
                     (!input_.is_local() || inspiral->accuracy() <= T(2) * tolerance_);
    const bool was_asked = until_.p || until_.time;
    return {[] { return true; },
            [inspiral, met, was_asked, rows = input_.rows](const Job& output) {
              if (!inspiral) {
                return;
              }
              output.emit_each(rows, [&](std::size_t i) {
                return std::vector<Row>{row_of(*inspiral, static_cast<int>(i), rows - 1, met)};
              });
              if (was_asked && inspiral->end() == InspiralEnd::separatrix && output.say &&
                  output.executor.is_root()) {
                output.say("the inspiral ended earlier than asked, just outside the separatrix");
              }
            }};
  }

 private:
  static std::function<void(const Progress&)> bar(const Job& job) {
    return [&job](const Progress& now) {
      job.progress(now.fraction
                       ? Bar{"of the inspiral", *now.fraction, std::nullopt}
                       : Bar::counting("of the table's orbits so far", now.done, now.total));
    };
  }

  [[nodiscard]] std::optional<Inspiral<T>> adiabatic(const Job& job) const {
    return adiabatic_inspiral(orbit_, {.epsilon = epsilon_,
                                       .until = until_,
                                       .tolerance = tolerance_,
                                       .executor = &job.executor,
                                       .progress = bar(job)});
  }

  [[nodiscard]] std::optional<Inspiral<T>> local(const Job& job) const {
    constexpr int table_share = 10;  // The integration adds little to the error of the table.
    const LocalOptions<T> options{epsilon_,
                                  until_,
                                  input_.part != "dissipative",
                                  input_.part != "conservative",
                                  tolerance_ / T(table_share),
                                  bar(job)};
    const std::string path = input_.table.value_or("");
    std::error_code ignored;
    Bytes exists(std::filesystem::exists(path, ignored) ? 1 : 0);
    job.executor.share(exists);
    const bool is_root = job.executor.is_root();
    if (!exists.empty()) {
      return is_root ? std::optional(local_inspiral(orbit_, load_force_table<T>(path), options))
                     : std::nullopt;
    }
    const std::string journal = input_.table ? path + ".part" : "";
    const ForceTable<T> table =
        force_table(inspiral_region(orbit_, options, job.executor), {.tolerance = tolerance_,
                                                                     .journal = journal,
                                                                     .executor = &job.executor,
                                                                     .progress = bar(job)});
    if (is_root && input_.table) {
      save(path, table);
      std::filesystem::remove(journal, ignored);
    }
    return is_root ? std::optional(local_inspiral(orbit_, table, options)) : std::nullopt;
  }

  static Row row_of(const Inspiral<T>& inspiral, int step, int steps, bool met) {
    const InspiralPoint<T> now = inspiral.at(
        step == steps ? inspiral.duration() : T(inspiral.duration() * T(step) / T(steps)));
    const KerrGeodesic<T> orbit = inspiral.orbit(now);
    Row row{to_parameter_cell(orbit.a())};
    for (const T& value : {orbit.p(), orbit.e(), orbit.x(), now.t, orbit.energy(),
                           orbit.angular_momentum(), orbit.carter_constant(), now.phase_r.value,
                           now.phase_theta.value, now.phase_phi.value, now.mass}) {
      row.push_back(to_cell(value));
    }
    for (const T& error :
         {now.p.error, now.e.error, now.x.error,
          std::max<T>({now.phase_r.error, now.phase_theta.error, now.phase_phi.error})}) {
      row.push_back(to_error_cell(error));
    }
    row.insert(row.end(), {std::to_string(step == steps ? 1 + static_cast<int>(inspiral.end()) : 0),
                           to_flag(met)});
    return row;
  }

  const InspiralInput& input_;
  const KerrGeodesic<T>& orbit_;
  T tolerance_;
  T epsilon_;
  InspiralLimits<T> until_;
};

}  // namespace ssf::cli
