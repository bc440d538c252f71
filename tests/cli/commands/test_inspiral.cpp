#include <filesystem>
#include <string>
#include <vector>

#include <ssf/adiabatic_inspiral.hpp>

#include "cli/program.hpp"

namespace test::cli::inspirals {

constexpr const char* start = "inspiral --a 0.5 --p 12 --e 0.1 --tol 1e-3 ";

TEST_CASE("ssf inspiral starts from zero, and its last row is where it ends") {
  const std::vector<Cells> rows =
      rows_of(std::string(start) + "--epsilon 1e-4 --until-p 11 --samples 3");
  const auto wanted =
      ssf::adiabatic_inspiral(ssf::KerrGeodesic<double>({0.5, 12, 0.1, 1}),
                              {.epsilon = 1e-4, .until = {.p = 11}, .tolerance = 1e-6});
  REQUIRE(rows.size() == 3);
  CHECK((rows[0]("t") == 0 && rows[0]("p") == 12 && rows[0]("phase_phi") == 0));
  CHECK(within(rows[1]("phase_r"), wanted.at(rows[1]("t")).phase_r.value, rows[1]("phase_err")));
  CHECK(within(rows[2]("p"), 11.0, 1e-12));
  CHECK((rows[1].at("end") == "0" && rows[2].at("end") == "1"));
  CHECK(mentions(run(std::string(start) + "--epsilon 1e-4 --until-p 2").err, "separatrix"));
}

TEST_CASE("ssf inspiral keeps its table, and uses it again") {
  const Folder folder;
  const std::string table = folder.path("force.table");
  const std::string local = std::string(start) + "--epsilon 0.05 --force local --until-p ";
  const std::vector<Cells> first = rows_of(local + "11", {"--table", table});
  CHECK(!std::filesystem::exists(table + ".part"));
  CHECK(rows_of(local + "11", {"--table", table}).back().at("phase_phi") ==
        first.back().at("phase_phi"));
  CHECK(first.back()("mass") > 1);
  const Result beyond = run(local + "9 --format csv", {"--table", table});
  CHECK(beyond.status == 3);
  CHECK(read_csv(beyond.out).back().at("end") == "4");
  const Result foreign = run(local + "11", {"--table", folder.write("other", "a,p\n")});
  CHECK(foreign.status == 2);
  CHECK(mentions(foreign.err, "is not a force table"));
}

TEST_CASE("ssf inspiral refuses bad options in one line") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>(
      {{"", "needs --epsilon"},
       {"--epsilon 2", "--epsilon = 2"},
       {"--epsilon 0.1 --until-p 13", "--until-p = 13"},
       {"--epsilon 0.1 --until-t -1", "--until-t = -1"},
       {"--epsilon 0.1 --gap 0", "--gap = 0"},
       {"--epsilon 0.1 --part dissipative", "--force local"},
       {"--epsilon 0.1 --force local --part conservative", "--until-t"}}));
  check_refusal(start + arguments, cause);
}

}  // namespace test::cli::inspirals
