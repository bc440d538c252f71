/// \file
/// What the user asked for, checked as far as is possible without a working precision.
#pragma once

#include <array>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/number.hpp"

namespace ssf::cli {

/// The most points that one orbit may have.
inline constexpr int max_points = 1000000;

// Copies of the library's limits, whose headers are slow to compile. TypedCalculator checks them.
inline constexpr int l_limit = 1000;    ///< max_l
inline constexpr int order_limit = 16;  ///< max_order

/// Whether the build has a quadruple precision. On 64-bit ARM Linux, for one, long double is that.
#ifdef SSF_HAS_FLOAT128
inline constexpr bool has_quad = true;
#else
inline constexpr bool has_quad = std::numeric_limits<long double>::digits >= 113;
#endif

/// The calculations. `amplitudes` is `ssf flux --mode`.
enum class Command { orbit, force, modes, flux, amplitudes, average, field, inspiral };

/// Some of a, p, e, x, Lz, iota and Y, by those names.
using Parameters = std::map<std::string, Number>;

/// One orbit. The first of x, lz, iota and cos_iota that is given fixes the inclination, and the
/// others must agree with it. If none is given, x = 1.
struct OrbitInput {
  Number a;
  Number p;
  Number e;
  std::optional<Number> x;
  std::optional<Number> lz;
  std::optional<Number> iota;                   ///< In degrees.
  std::optional<Number> cos_iota;               ///< Y.
  std::optional<std::array<int, 2>> resonance;  ///< Omega_r : Omega_theta, in place of p.

  /// If a, p or e is missing, it is zero.
  static OrbitInput from(const Parameters& parameters);
  [[nodiscard]] Parameters parameters() const;
};

/// Whether a column of this name holds text that a sweep carries from its orbit file to its output.
inline bool is_label(std::string_view column) { return column == "name" || column == "id"; }

/// Where a point of `ssf field` lies.
enum class Place { radius, infinity, horizon };

/// One --point.
struct EventInput {
  Number t;
  Place place = Place::radius;
  Number r;
  Number theta;
  Number phi;
};

/// So many even steps between two numbers.
struct RangeInput {
  Number first;
  Number last;
  int count = 1;
};

/// What `ssf field` evaluates.
struct FieldInput {
  std::vector<EventInput> events;
  std::optional<RangeInput> times;  ///< Added to the time of each event.
  std::optional<RangeInput> slice;  ///< Its time, its largest radius, and the number of radii.
  std::optional<int> l;
  std::optional<int> m;
  bool gradient = false;
};

/// How `ssf inspiral` evolves the orbit.
struct InspiralInput {
  Number epsilon;
  std::optional<Number> until_p;
  std::optional<Number> until_t;
  std::optional<Number> gap;
  std::string force = "flux";
  std::string part = "both";
  std::optional<std::string> table;  ///< The file that keeps the table of the force.
  int rows = 200;

  [[nodiscard]] bool is_local() const { return force == "local"; }
};

/// What to do if the output file exists.
enum class IfExists { refuse, overwrite, resume };

/// The command line.
struct Settings {
  Command command = Command::orbit;
  Parameters parameters;  ///< In a sweep, they fill the columns that the file lacks.
  std::optional<std::array<int, 2>> resonance;
  bool signed_spin = false;               ///< Whether (-a, x) is read as (a, -x).
  std::optional<std::string> orbit_file;  ///< Makes the run a sweep. "-" is standard input.
  std::optional<std::string> columns;     ///< Names that take the place of the file's header.

  std::vector<std::array<Number, 2>> points;  ///< (psi, chi). Empty if `samples` is given.
  std::vector<Number> resonant_phases;        ///< For `ssf average`. Empty if `samples` is given.
  std::optional<int> samples;
  std::vector<std::array<int, 4>> modes;  ///< (l, m, n, k).

  FieldInput field;
  InspiralInput inspiral;

  Number tolerance;
  std::optional<int> l_max;
  std::optional<int> order;
  std::string precision = "double";
  std::string solver = "taylor";
  std::string theta_scheme = "rotation";

  int threads = 0;  ///< Zero leaves the choice to the executor.
  std::string format = "table";
  std::optional<std::string> output;
  IfExists if_exists = IfExists::refuse;

  /// Whether each orbit gets the precision that it needs.
  [[nodiscard]] bool chooses_precision() const { return precision == "auto"; }
  /// Whether the command evaluates the force at points of the orbit.
  [[nodiscard]] bool has_points() const {
    return command == Command::force || command == Command::modes;
  }
  /// Whether the command needs the regularized force.
  [[nodiscard]] bool regularizes() const { return has_points() || command == Command::average; }
  /// Whether the command is a sum over modes, which has an accuracy.
  [[nodiscard]] bool sums_modes() const {
    return regularizes() || command == Command::flux || command == Command::field ||
           command == Command::inspiral;
  }
  /// Whether the user asked for an accuracy, so that missing it is a failure.
  [[nodiscard]] bool has_tolerance() const { return sums_modes() && !l_max; }
  /// Whether the average is taken along single orbits of a resonance instead of over all phases.
  [[nodiscard]] bool is_resonant_average() const {
    return command == Command::average && (samples || !resonant_phases.empty());
  }
};

}  // namespace ssf::cli
