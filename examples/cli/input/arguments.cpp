#include "input/arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstddef>
#include <map>
#include <stdexcept>

#include "input/help.hpp"
#include "text.hpp"

namespace ssf::cli {
namespace {

using Text = const std::string&;

[[noreturn]] void refuse(Text option, std::string_view value, Text allowed) {
  throw std::invalid_argument(option + " is " + cite(value) + ", but it must be " + allowed);
}

Number to_number(Text option, Text text) {
  const auto number = parse_number(text);
  if (!number) {
    refuse(option, text,
           option == "--iota" ? "a finite number of degrees" : "a finite number, such as 0.5");
  }
  return *number;
}

int to_integer(Text option, Text text, int least, int most) {
  const auto number = parse_integer(text);
  if (!number || *number < least || *number > most) {
    refuse(option, text,
           "a whole number in [" + std::to_string(least) + ", " + std::to_string(most) + "]");
  }
  return *number;
}

// Reads a list such as 0,pi/3 or 2:3.
template <std::semiregular Item, std::size_t count>
std::array<Item, count> to_list(Text option, Text text, char separator,
                                std::optional<Item> (*parse)(std::string_view), Text allowed) {
  const auto pieces = split(text, separator);
  std::array<Item, count> items{};
  for (std::size_t i = 0; i < count; ++i) {
    const auto item = pieces.size() == count ? parse(pieces[i]) : std::nullopt;
    if (!item) {
      refuse(option, text, allowed);
    }
    items[i] = *item;
  }
  return items;
}

// The library's limit on a resonance.
constexpr int max_resonant_periods = 1000;

std::array<int, 2> to_resonance(Text text) {
  const auto [r, theta] = to_list<int, 2>("--resonance", replace_all(text, "/", ":"), ':',
                                          parse_integer, "two whole numbers, as in 2:3");
  if (r < 1 || r >= theta || theta > max_resonant_periods) {
    const bool is_swapped = theta > 0 && theta < r && r <= max_resonant_periods;
    refuse(
        "--resonance", text,
        "R:T with 0 < R < T <= " + std::to_string(max_resonant_periods) +
            ", since Omega_r < Omega_theta" +
            (is_swapped ? "; did you mean " + std::to_string(theta) + ":" + std::to_string(r) + "?"
                        : ""));
  }
  return {r, theta};
}

// A command's parser and its help.
struct Options {
  CLI::App& parser;
  Help& help;
};

// Adds options to one command, under one heading of its help.
class Group {
 public:
  Group(const Options& command, std::string heading)
      : command_(command), heading_(std::move(heading)) {}

  CLI::Option* add(Text name, Text value, Text help, const std::function<void(Text)>& read) {
    command_.help.add(heading_, name + " " + value, help);
    return command_.parser.add_option(name, CLI::callback_t(), help)->each(read);
  }

  CLI::Option* parameter(Text name, Text value, Text help, Parameters& target) {
    const std::string option = "--" + name;
    return add(option, value, help,
               [=, &target](Text text) { target[name] = to_number(option, text); });
  }

  template <std::semiregular Target>
  CLI::Option* integer(Text name, Text help, int least, int most, Target& target) {
    return add(name, "N", help,
               [=, &target](Text text) { target = to_integer(name, text, least, most); });
  }

  CLI::Option* choice(Text name, Text choices, std::string& target, Text note = "") {
    const std::string listed = replace_all(choices, "|", ", ");
    return add(name, "NAME", listed + " (default " + target + ")" + note, [=, &target](Text text) {
      const auto allowed = split(choices, '|');
      target = lower_case(text);
      if (std::find(allowed.begin(), allowed.end(), target) == allowed.end()) {
        refuse(name, text, "one of " + listed);
      }
    });
  }

  CLI::Option* flag(Text name, Text help, const std::function<void()>& set) {
    command_.help.add(heading_, name, help);
    return command_.parser.add_flag_callback(name, set, help);
  }

 private:
  Options command_;
  std::string heading_;
};

void add_orbit_options(const Options& command, Settings& settings) {
  Group group(command, "Orbit");
  Parameters& given = settings.parameters;
  group.parameter("a", "A", "Spin of the black hole, 0 <= a <= 0.99999999", given);
  auto* p = group.parameter("p", "P", "Semi-latus rectum, or radius if circular", given);
  group.parameter("e", "E", "Eccentricity (default 0)", given);
  auto* x =
      group.parameter("x", "X", "Cosine of the inclination; < 0 is retrograde (default 1)", given);
  auto* lz = group.parameter("Lz", "L", "Angular momentum, in place of --x", given);
  auto* iota =
      group.parameter("iota", "DEGREES", "cos iota = Lz/sqrt(Lz^2 + Q), in place of --x", given);
  auto* resonance =
      group.add("--resonance", "R:T", "In place of --p: the p where Omega_r/Omega_theta = R/T",
                [&settings](Text text) { settings.resonance = to_resonance(text); });
  group.flag("--signed-spin", "Read a < 0 as the spin -a, with the orbit reversed",
             [&settings] { settings.signed_spin = true; });
  x->excludes(lz, iota);
  lz->excludes(iota);

  Group sweep(command, "Many orbits");
  auto* file =
      sweep.add("--orbits", "FILE",
                "A table with columns named as above; those options fill the columns that it lacks",
                [&settings](Text text) { settings.orbit_file = text; });
  sweep
      .add("--columns", "NAMES", "Name its columns in order, as in p,e,-,x; - skips one",
           [&settings](Text text) { settings.columns = text; })
      ->needs(file);
  resonance->excludes(p, lz, iota, file);
}

void add_point_options(const Options& command, Settings& settings) {
  Group group(command, "Points");
  auto* at = group.add("--at", "PSI,CHI", "Phases in radians or as pi/3; repeatable (default 0,0)",
                       [&settings](Text text) {
                         settings.points.push_back(to_list<Number, 2>(
                             "--at", text, ',', parse_angle,
                             "two finite angles PSI,CHI, as in 0,pi/3 or 1.2,0.25pi"));
                       });
  at->take_all();
  group
      .integer("--samples", "N by N even phases, or N where only one phase matters", 1, max_points,
               settings.samples)
      ->excludes(at);
}

void add_resonant_phase_options(const Options& command, Settings& settings) {
  Group group(command, "On a resonance");
  auto* phase = group.add(
      "--phase", "Q", "Average along the orbit of this relative phase; repeatable", [&](Text text) {
        settings.resonant_phases.push_back(
            to_list<Number, 1>("--phase", text, ',', parse_angle, "a finite angle, as in pi/3")[0]);
      });
  phase->take_all()->needs("--resonance");
  group.integer("--samples", "N even relative phases", 1, max_points, settings.samples)
      ->needs("--resonance")
      ->excludes(phase);
}

// `ssf orbit` accepts these too, unlisted, so that a script can give every command the same ones.
void add_accuracy_options(const Options& command, Settings& settings, Text heading) {
  Group group(command, heading);
  auto* tolerance = group.add("--tol", "T", "Relative tolerance (default 1e-8)", [&](Text text) {
    settings.tolerance = to_number("--tol", text);
    const Number& value = settings.tolerance;
    if (value.numerator.digits.empty() || value.is_negative()) {
      refuse("--tol", text, "positive");
    }
  });
  group.integer("--lmax", "Sum l from 0 to N, in place of --tol", 0, l_limit, settings.l_max)
      ->excludes(tolerance);
}

void add_regularization_options(const Options& command, Settings& settings) {
  Group group(command, "Method");
  group.integer("--order", "Subtract the parameters B to D_2N (default 4 to 6)", 0, order_limit,
                settings.order);
  group.choice("--theta-scheme", "rotation|window", settings.theta_scheme);
}

void add_mode_option(const Options& command, Settings& settings) {
  Group(command, "Single modes")
      .add("--mode", "L,M,N,K", "Print this mode's amplitudes instead; repeatable",
           [&settings](Text text) {
             settings.modes.push_back(to_list<int, 4>("--mode", text, ',', parse_integer,
                                                      "four whole numbers l,m,n,k, as in 2,2,0,0"));
           })
      ->take_all()
      ->excludes("--tol", "--lmax");
}

EventInput to_event(Text text) {
  const std::string allowed =
      "T,R,THETA,PHI, as in 0,20,pi/2,0, where R is a number, inf or horizon";
  const auto pieces = split(text, ',');
  const std::string radius = pieces.size() == 4 ? lower_case(trim(pieces[1])) : "";
  const Place place = is_among(radius, "inf infinity")
                          ? Place::infinity
                          : (radius == "horizon" ? Place::horizon : Place::radius);
  std::array<Number, 4> numbers;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const bool is_word = i == 1 && place != Place::radius;
    const auto number = pieces.size() == 4 ? parse_angle(is_word ? "0" : pieces[i]) : std::nullopt;
    if (!number) {
      refuse("--point", text, allowed);
    }
    numbers[i] = *number;
  }
  return {numbers[0], place, numbers[1], numbers[2], numbers[3]};
}

RangeInput to_range(Text option, Text text, int least, int most, Text allowed) {
  const std::string whole =
      allowed + ", with N in [" + std::to_string(least) + ", " + std::to_string(most) + "]";
  const auto numbers = to_list<Number, 3>(option, text, ',', parse_angle, whole);
  const auto count = parse_integer(split(text, ',').back());
  if (!count || *count < least || *count > most) {
    refuse(option, text, whole);
  }
  return {numbers[0], numbers[1], *count};
}

void add_field_options(const Options& command, FieldInput& field) {
  constexpr int most_radii = 700;  // With twice as many azimuths, that is within max_points.
  Group points(command, "Points");
  auto* point =
      points.add("--point", "T,R,THETA,PHI", "An event; R may be inf or horizon; repeatable",
                 [&field](Text text) { field.events.push_back(to_event(text)); });
  point->take_all();
  points
      .add("--times", "T0,T1,N", "Repeat each point at N times, from T + T0 to T + T1",
           [&field](Text text) {
             field.times = to_range("--times", text, 2, max_points, "T0,T1,N, as in 0,500,1000");
           })
      ->needs(point);
  points
      .add("--slice", "T,R,N", "The equatorial plane at time T out to R: N radii by 2N azimuths",
           [&field](Text text) {
             field.slice = to_range("--slice", text, 1, most_radii, "T,R,N, as in 0,60,50");
           })
      ->excludes(point);
  Group what(command, "Results");
  what.flag("--gradient", "Also d_alpha Phi, at finite R outside the horizon",
            [&field] { field.gradient = true; });
  auto* spherical =
      what.add("--lm", "L,M", "Only this spherical mode, at each T and R", [&field](Text text) {
        const std::string allowed = "two whole numbers with |M| <= L <= " + std::to_string(l_limit);
        const auto [l, m] = to_list<int, 2>("--lm", text, ',', parse_integer, allowed);
        if (l > l_limit || m > l || -m > l) {
          refuse("--lm", text, allowed);
        }
        field.l = l;
        field.m = m;
      });
  what.integer("--m", "Only this azimuthal mode, at each T, R and THETA", -l_limit, l_limit,
               field.m)
      ->excludes(spherical);
}

void check_field(const FieldInput& field) {
  if (field.events.empty() && !field.slice) {
    throw std::invalid_argument("'ssf field' needs --point T,R,THETA,PHI or --slice T,R,N");
  }
  if (field.times && field.events.size() * field.times->count > max_points) {
    throw std::invalid_argument("--point and --times give more than " + std::to_string(max_points) +
                                " events");
  }
  if (field.gradient && std::ranges::any_of(field.events, [](const EventInput& event) {
        return event.place != Place::radius;
      })) {
    throw std::invalid_argument("--gradient needs a number for each R, not inf or horizon");
  }
}

void add_inspiral_options(const Options& command, InspiralInput& inspiral) {
  Group group(command, "Inspiral");
  const auto number = [&](Text name, Text value, Text help, auto& target) {
    group.add(name, value, help, [name, &target](Text text) { target = to_number(name, text); });
  };
  number("--epsilon", "EPS", "q^2/(mu M), in (0, 1]. Required", inspiral.epsilon);
  number("--until-p", "P", "Stop at this p", inspiral.until_p);
  number("--until-t", "T", "Stop at this time", inspiral.until_t);
  number("--gap", "G", "Stop this far in p from the separatrix (default 0.05)", inspiral.gap);
  group.choice("--force", "flux|local", inspiral.force, "; with local, --tol is 1e-4 by default");
  group.choice("--part", "both|conservative|dissipative", inspiral.part, ", of the local force");
  group.add("--table", "FILE", "Keep the table of the local force here, or use the one that is",
            [&inspiral](Text text) { inspiral.table = text; });
  group.integer("--samples", "N rows, at even times (default 200)", 2, max_points, inspiral.rows);
}

void check_inspiral(const CLI::App& command, Settings& settings) {
  const auto needs = [](bool holds, Text message) {
    if (!holds) {
      throw std::invalid_argument(message);
    }
  };
  const InspiralInput& inspiral = settings.inspiral;
  needs(command.count("--epsilon") > 0, "'ssf inspiral' needs --epsilon EPS");
  needs(!settings.orbit_file, "'ssf inspiral' takes one orbit, not --orbits");
  needs(!settings.l_max, "'ssf inspiral' takes --tol, not --lmax");
  needs(inspiral.is_local() || (!inspiral.table && inspiral.part == "both"),
        "--table and --part need --force local");
  needs(inspiral.part != "conservative" || inspiral.until_t, "--part conservative needs --until-t");
  if (inspiral.is_local() && command.count("--tol") == 0) {
    settings.tolerance = to_number("--tol", "1e-4");
  }
}

void add_output_options(const Options& command, Settings& settings) {
  Group group(command, "Output");
  group.choice("--format", "table|csv|json", settings.format);
  auto* output = group.add("--output", "FILE", "Write to a file; .csv or .json implies the format",
                           [&settings](Text text) {
                             settings.output = text == "-" ? std::nullopt : std::optional(text);
                           });
  auto* overwrite = group.flag("--overwrite", "Replace the file if it exists",
                               [&settings] { settings.if_exists = IfExists::overwrite; });
  group
      .flag("--resume", "Finish the sweep over --orbits that the file holds",
            [&settings] { settings.if_exists = IfExists::resume; })
      ->needs(output, "--orbits")
      ->excludes(overwrite);
}

void add_options(const Options& command, Settings& settings, Command kind) {
  const bool has_points = kind == Command::force || kind == Command::modes;
  add_orbit_options(command, settings);
  if (has_points) {
    add_point_options(command, settings);
  }
  if (kind == Command::field) {
    add_field_options(command, settings.field);
  }
  if (kind == Command::inspiral) {
    add_inspiral_options(command, settings.inspiral);
  }
  if (kind == Command::average) {
    add_resonant_phase_options(command, settings);
  }
  add_accuracy_options(command, settings, kind == Command::orbit ? "" : "Method");
  Group method(command, "Method");
  method.choice("--precision", "double|long-double|double-double|quad|auto", settings.precision,
                "; auto picks the cheapest that meets --tol");
  method.integer("--threads", "Threads of each process (default: all its cores)", 1, 1024,
                 settings.threads);
  if (kind != Command::orbit && kind != Command::field && kind != Command::inspiral) {
    method.choice("--solver", "taylor|paper", settings.solver);
  }
  if (has_points || kind == Command::average) {
    add_regularization_options(command, settings);
  }
  if (kind == Command::flux) {
    add_mode_option(command, settings);
  }
  add_output_options(command, settings);
}

void check_options(const CLI::App& command, Settings& settings, Command kind) {
  settings.command = settings.modes.empty() ? kind : Command::amplitudes;
  if (!command.remaining().empty()) {
    throw std::invalid_argument("'ssf " + command.get_name() + "' has no option " +
                                cite(command.remaining().front()) + "; see its --help");
  }
  const bool has_p = command.count("--p") + command.count("--resonance") > 0;
  if (!settings.orbit_file && (command.count("--a") == 0 || !has_p)) {
    throw std::invalid_argument("an orbit needs both --a and --p, or else --orbits FILE");
  }
  if (kind == Command::field) {
    check_field(settings.field);
  }
  if (kind == Command::inspiral) {
    check_inspiral(command, settings);
  }
  if (settings.if_exists == IfExists::resume && !settings.output) {
    throw std::invalid_argument("--resume needs a file as --output, not standard output");
  }
  for (const std::string format : {"csv", "json"}) {
    if (command.count("--format") == 0 &&
        lower_case(settings.output.value_or("")).ends_with("." + format)) {
      settings.format = format;
    }
  }
}

}  // namespace

std::variant<Settings, std::string> parse_arguments(int argc, const char* const* argv) {
  Settings settings;
  settings.tolerance = to_number("--tol", "1e-8");

  CLI::App app("", "ssf");
  app.allow_extras()->require_subcommand(0, 1);
  app.set_version_flag("--version", "ssf " SSF_VERSION);
  Help main_help("The self-force on a scalar charge on a bound geodesic of Kerr spacetime.",
                 "ssf COMMAND [OPTIONS]", overview);
  std::map<std::string, Help> command_help;
  // Only a command that is named gets its options, which saves milliseconds at every start.
  const auto add_command = [&](Command kind, Text name, Text summary, Text examples) {
    main_help.add("Commands", name, summary);
    CLI::App& command = *app.add_subcommand(name, summary);
    if (std::find(argv, argv + argc, name) != argv + argc) {
      Help& help =
          command_help.try_emplace(name, summary + ".", "ssf " + name + " [OPTIONS]", examples)
              .first->second;
      add_options({command, help}, settings, kind);
      command.callback([&command, &settings, kind] { check_options(command, settings, kind); });
    }
  };
  add_command(Command::orbit, "orbit", "Constants, frequencies and stability", orbit_examples);
  add_command(Command::force, "force", "The regular field and the self-force", force_examples);
  add_command(Command::modes, "modes", "Retarded and regularized l-modes at a point",
              modes_examples);
  add_command(Command::flux, "flux", "Orbit-averaged fluxes of E, Lz and Q", flux_examples);
  add_command(Command::average, "average", "Losses of E, Lz and Q from the averaged local force",
              average_examples);
  add_command(Command::field, "field", "The retarded field, its waveform or its modes",
              field_examples);
  add_command(Command::inspiral, "inspiral", "The orbit as the self-force changes it",
              inspiral_examples);
  main_help.add("Options", "-h, --help", "Print this help, or that of a command");
  main_help.add("Options", "--version", "Print the version");
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    const auto named = app.get_subcommands();
    return (named.empty() ? main_help : command_help.at(named.front()->get_name())).text();
  } catch (const CLI::CallForVersion& version) {
    return version.what() + std::string("\n");
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string_view what = error.what();
    throw std::invalid_argument(
        std::string(what.substr(0, what.find(':'))) +
        (what.find("missing") != npos ? " needs a value" : " may be given only once"));
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(error.what());
  }
  const std::string commands =
      "orbit, force, modes, flux, average, field or inspiral; see ssf --help";
  if (app.remaining() == std::vector<std::string>{"help"}) {
    return main_help.text();
  }
  if (!app.remaining().empty()) {
    refuse("the command", app.remaining().front(), commands);
  }
  if (app.get_subcommands().empty()) {
    throw std::invalid_argument("give a command: " + commands);
  }
  if (settings.has_points() && !settings.samples && settings.points.empty()) {
    settings.points.emplace_back();
  }
  return settings;
}

}  // namespace ssf::cli
