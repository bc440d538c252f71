#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include <ssf/retarded_field.hpp>
#include <ssf/waveform.hpp>

#include "cli/program.hpp"

namespace test::cli::fields {

constexpr const char* orbit = "field --a 0.6 --p 10 --x 0.5 --tol 1e-5 ";

TEST_CASE("ssf field gives the library's field and waveforms, in the order of the points") {
  const std::vector<Cells> rows =
      rows_of(std::string(orbit) +
              "--point 1,inf,pi/3,0 --point 2,30,1,2 --point -3,horizon,1,0 --times 0,10,3");
  REQUIRE(rows.size() == 9);
  const ssf::KerrGeodesic<double> geodesic({0.6, 10, 0, 0.5});
  const auto waves = ssf::waveform(geodesic, {.tolerance = 1e-7});
  const std::vector<double> wanted{
      waves.at(ssf::Boundary::infinity, std::numbers::pi / 3, 0, {6})[0].value,
      ssf::retarded_field(geodesic).at({{7, 30, 1, 2}})[0].field.value,
      waves.at(ssf::Boundary::horizon, 1, 0, {2})[0].value};
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const Cells& row = rows[3 * i + 1];
    CHECK(within(row("Phi"), wanted[i], row("Phi_err")));
    CHECK(row("Phi_err") < 1e-5 * wanted[i]);
  }
  CHECK(rows[0].at("r") == "inf");
  CHECK(rows[8].at("r") == "1.8");
  CHECK(rows[8].at("t") == "7");
}

TEST_CASE("ssf field gives single modes, and the gradient") {
  const Cells row = rows_of("field --a 0 --p 10 --point 0,20,0,0 --lm 0,0 --gradient").at(0);
  const double factor = std::sqrt(0.7 * std::numbers::pi);
  CHECK(within(row("Phi_re"), -factor * std::log(0.9), row("Phi_err")));
  CHECK(within(row("Fr_re"), -factor / 180, row("Fr_err")));
  CHECK(rows_of(std::string(orbit) + "--point 0,inf,1,0 --m -2").at(0)("Phi_im") ==
        -rows_of(std::string(orbit) + "--point 0,inf,1,0 --m 2").at(0)("Phi_im"));
}

TEST_CASE("A slice misses its tolerance only near the radius of the charge") {
  const Result result = run("field --a 0.6 --p 10.2 --tol 1e-5 --slice 0,35.8,10 --format csv");
  CHECK(result.status == 3);
  const std::vector<Cells> rows = read_csv(result.out);
  CHECK(rows.size() == 200);
  for (const Cells& row : rows) {
    CHECK((row.at("tolerance_met") == "1") == (std::abs(row("r") - 10.2) > 1));
  }
}

TEST_CASE("ssf field refuses bad points in one line") {
  const auto [arguments, cause] = GENERATE(
      table<std::string, std::string>({{"", "needs --point"},
                                       {"--point 0,1.5,1,0", "--point has r = 1.5"},
                                       {"--point 0,10,pi/6,0", "off the charge"},
                                       {"--point 0,20,4,0", "theta = 4"},
                                       {"--point 0,inf,4,0", "theta = 4"},
                                       {"--point 0,20,1", "T,R,THETA,PHI"},
                                       {"--point 0,inf,1,0 --gradient", "--gradient"},
                                       {"--point 0,20,1,0 --times 0,1,1", "N in [2, 1000000]"},
                                       {"--point 0,20,1,0 --lm 1,2", "|M| <= L"},
                                       {"--slice 0,1,5", "outside the horizon"}}));
  check_refusal(orbit + arguments, cause);
}

}  // namespace test::cli::fields
