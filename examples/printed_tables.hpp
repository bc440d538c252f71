// The tables of N. Warburton, arXiv:1408.2885, as they are printed.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace printed {

/// A line of Table 1: a = 0 and r0 = 8.2, at chi = pi/2.
struct SchwarzschildRow {
  std::string inclined;    ///< At Lz = 2.8.
  std::string equatorial;  ///< At x = 1.
  double relative_error;   ///< The paper's measure of how well the two agree.
};

/// F_t, F_r, F_theta and F_phi.
inline const std::array<SchwarzschildRow, 4> table_1{{
    {"8.77446723272e-5", "8.77446723265e-5", 7.8e-12},
    {"3.6188115e-5", "3.6188106e-5", 2.5e-7},
    {"-1.29276938e-3", "0", 4.6e-8},
    {"-1.604306657e-3", "-2.060352528e-3", 2.98e-8},
}};

/// F_t, F_r, F_theta and F_phi at one point.
using Row = std::array<std::string, 4>;

/// One orbit of Tables 2 and 3: a = 0.998 and r0 = 4, with rows at chi = 0, pi/3 and pi/2.
struct KerrOrbit {
  std::optional<double> lz;  ///< None for the prograde equatorial orbit.
  std::vector<Row> table_2;  ///< The dissipative force.
  std::vector<Row> table_3;  ///< The conservative force.
};

inline const std::array<double, 4> table_2_units{1e-3, 1e-4, 1e-2, 1e-3};
inline const std::array<double, 4> table_3_units{1e-4, 1e-3, 1e-3, 1e-3};

inline const std::array<KerrOrbit, 6> kerr_orbits{{
    {-0.9,
     {{"3.6331386", "0", "0", "6.8251604"},
      {"3.5097700", "-2.5305833", "-2.83402790", "2.1971529"},
      {"3.4544807", "0", "-2.75171580", "0.6429822"}},
     {{"0", "2.24568(4)", "-4.5224(9)", "0"},
      {"1.8996(8)", "0.91201(7)", "2.1818(9)", "-1.19543(6)"},
      {"0", "0.54824(9)", "0", "0"}}},
    {0.5,
     {{"2.0765973", "0", "0", "-2.7658579"},
      {"1.9708447", "-1.4903886", "-1.5973433", "-5.6107744"},
      {"2.0210348", "0", "-1.5184616", "-6.8756152"}},
     {{"0", "0.89359(3)", "3.9080(9)", "0"},
      {"0.11977(2)", "-0.05559(5)", "2.3730(3)", "-0.52212(2)"},
      {"0", "-0.48234(4)", "0", "0"}}},
    {1.0,
     {{"1.683771", "0", "0", "-4.9608699"},
      {"1.623585", "-1.2804071", "-1.1852125", "-7.2462960"},
      {"1.6686414", "0", "-1.1462029", "-8.3045156"}},
     {{"0", "0.405036(4)", "3.55243(9)", "0"},
      {"1.07740(5)", "-0.390190(8)", "2.25495(4)", "-0.29793(5)"},
      {"0", "-0.772001(4)", "0", "0"}}},
    {1.5,
     {{"1.3614277", "0", "0", "-6.7669429"},
      {"1.3570188", "-0.93549168", "-0.78780591", "-8.4312270"},
      {"1.3851019", "0", "-0.79457458", "-9.1771681"}},
     {{"0", "-0.096867(3)", "3.01413(2)", "0"},
      {"0.81807(4)", "-0.716746(5)", "1.89867(1)", "-0.11192(3)"},
      {"0", "-0.995883(2)", "0", "0"}}},
    {2.0,
     {{"1.1396681", "0", "0", "-8.4356316"},
      {"1.1541704", "-0.42965916", "-0.39033772", "-9.2293270"},
      {"1.1629781", "0", "-0.42358489", "-9.5365703"}},
     {{"0", "-0.7036066(5)", "2.097350(7)", "0"},
      {"0.396453(2)", "-1.0148358(3)", "1.184335(2)", "-0.0044904(3)"},
      {"0", "-1.1335073(3)", "0", "0"}}},
    {std::nullopt, {{"1.0592881", "0", "0", "-9.5314743"}}, {{"0", "-1.1687088(7)", "0", "0"}}},
}};

/// The error of an entry of Table 2 or 3: what its brackets say, or else one in its last digit.
inline double stated_error(const std::string& entry) {
  const std::size_t bracket = entry.find('(');
  const std::string number = entry.substr(0, bracket);
  const double last_digit = std::pow(10.0, -double(number.size() - number.find('.') - 1));
  return bracket == std::string::npos ? last_digit
                                      : last_digit * std::stod(entry.substr(bracket + 1));
}

}  // namespace printed
