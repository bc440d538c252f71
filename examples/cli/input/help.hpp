/// \file
/// What --help shows. The program lays it out itself, so that it is the same with every CLI11.
#pragma once

#include <string>
#include <vector>

namespace ssf::cli {

/// One page of help.
class Help {
 public:
  Help(std::string summary, std::string usage, std::string ending);

  /// Lists an option or a command under the heading. An empty heading hides it.
  void add(const std::string& heading, const std::string& term, const std::string& meaning);

  /// The page, wrapped to the screen.
  [[nodiscard]] std::string text() const;

 private:
  struct Topic {
    std::string heading;
    std::string lines;
  };

  std::string summary_;
  std::string usage_;
  std::string ending_;
  std::vector<Topic> topics_;
};

/// The end of `ssf --help`.
inline constexpr const char* overview = R"(Examples:
  ssf orbit --a 0.9 --p 10 --e 0.2 --x 0.5
  ssf force --a 0.998 --p 4 --Lz 0.5 --at 0,pi/3
  ssf flux --orbits grid.csv --output fluxes.csv

'ssf COMMAND --help' lists the options of a command. Units: G = c = M = q = 1.
Exit status: 0 done, 2 bad input or unwritable output, 3 tolerance not met,
1 other failure.)";

/// The end of `ssf orbit --help`.
inline constexpr const char* orbit_examples = R"(Examples:
  ssf orbit --a 0.998 --p 4 --Lz 0.5
  ssf orbit --a 0.9 --e 0.3 --x 0.5 --resonance 2:3
  ssf orbit --orbits grid.csv --format csv
  ssf orbit --orbits grid.dat --columns p,e --a 0.9)";

/// The end of `ssf force --help`.
inline constexpr const char* force_examples = R"(Examples:
  ssf force --a 0.998 --p 4 --Lz 0.5 --at 0,pi/3
  ssf force --a 0.9 --p 10 --e 0.2 --x 0.5 --tol 1e-6 --samples 16 --format csv
  ssf force --a 0 --p 10 --tol 1e-17 --precision auto
  ssf force --orbits grid.csv --output force.csv --resume)";

/// The end of `ssf modes --help`.
inline constexpr const char* modes_examples = R"(Examples:
  ssf modes --a 0.998 --p 3 --iota 27.5573 --at 0,0.816814 --lmax 30
  ssf modes --a 0.9 --p 6 --x 0.5 --at 0,pi/4 --lmax 20 --order 0 --format csv)";

/// The end of `ssf flux --help`.
inline constexpr const char* flux_examples = R"(Examples:
  ssf flux --a 0.9 --p 10 --e 0.5 --x 0.5
  ssf flux --a 0.9 --p 10 --e 0.5 --x 0.5 --mode 2,2,0,0 --mode 2,1,-1,1
  ssf flux --orbits grid.csv --output fluxes.csv)";

/// The end of `ssf average --help`.
inline constexpr const char* average_examples = R"(Examples:
  ssf average --a 0.9 --p 10 --e 0.2 --x 0.5 --tol 1e-6
  ssf average --a 0.9 --e 0.2 --x 0.5 --resonance 2:3 --samples 16 --tol 1e-5)";

/// The end of `ssf field --help`.
inline constexpr const char* field_examples = R"(Examples:
  ssf field --a 0.9 --p 10 --x 0.5 --point 0,30,pi/3,0 --gradient
  ssf field --a 0.9 --p 10 --e 0.3 --point 0,inf,pi/2,0 --times 0,999,1000
  ssf field --a 0.9 --p 10 --e 0.3 --point 0,12,0,0 --lm 2,2
  ssf field --a 0.9 --p 6 --slice 0,80,60 --tol 1e-3 --output slice.csv

At R = inf, T is t - r* and Phi is r Phi. At R = horizon, T is t + r* and PHI
is the ingoing azimuth.)";

/// The end of `ssf inspiral --help`.
inline constexpr const char* inspiral_examples = R"(Examples:
  ssf inspiral --a 0.5 --p 10 --e 0.3 --epsilon 1e-4 --tol 1e-5
  ssf inspiral --a 0.9 --p 10 --e 0.3 --epsilon 1e-3 --until-p 5 --force local)";

}  // namespace ssf::cli
