#include <cmath>
#include <string>

#include "cli/program.hpp"

namespace test::cli::orbits {

TEST_CASE("ssf orbit gives the closed forms of a circular Schwarzschild orbit") {
  const Cells row = rows_of("orbit --a 0 --p 10 --x -1").at(0);
  CHECK(close(row("E"), 0.8 / std::sqrt(0.7)));
  CHECK(close(row("Lz"), -std::sqrt(10 / 0.7)));
  CHECK(row("Q") == 0);
  CHECK(close(row("Omega_r"), 0.02));
  CHECK(close(row("Omega_theta"), std::sqrt(0.001)));
  CHECK(close(row("Omega_phi"), -std::sqrt(0.001)));
  CHECK(close(row("p_separatrix"), 6));
  CHECK(close(row("iota"), 180));
  CHECK(row.at("stable") == "1");
}

TEST_CASE("An orbit may be given by Lz, iota or a resonance") {
  const Cells hardest = rows_of("orbit --a 0.998 --p 4 --Lz 0.5").at(0);
  CHECK(close(hardest("x"), 0.156813937376807553));
  CHECK(hardest.at("stable") == "0");
  const Cells tilted = rows_of("orbit --a 0.9 --p 10 --iota 60").at(0);
  CHECK(close(tilted("Q"), 3 * tilted("Lz") * tilted("Lz")));
  const Cells resonant = rows_of("orbit --a 0.9 --e 0.3 --x 0.5 --resonance 2:3").at(0);
  CHECK(close(3 * resonant("Omega_r"), 2 * resonant("Omega_theta")));
}

// Omega_phi = 1/(p^(3/2) + a) is 1/9.961 here only if neither a nor p went through double.
TEST_CASE("Arguments are read and results printed in the working precision") {
  const auto [precision, bound] = GENERATE(table<std::string, double>({
      {"double", 1e-14},
      {"long-double", static_cast<double>(epsilons<long double>(30))},
      {"double-double", 1e-29},
#ifdef SSF_HAS_FLOAT128
      {"quad", 1e-32},
#endif
  }));
  const Cells row = rows_of("orbit --a 0.7 --p 4.41 --precision " + precision).at(0);
  CHECK(row.at("a") == "0.7");
  CHECK(within(Fifty(Fifty(row.at("Omega_phi")) * Fifty("9.961")), 1, bound));
}

TEST_CASE("The table and JSON hold the numbers of the CSV") {
  const Cells row = rows_of("orbit --a 0 --p 5").at(0);
  const std::string json = run("orbit --a 0 --p 5 --format json").out;
  CHECK(mentions(json, R"("format_version": 1)"));
  CHECK(mentions(json, R"("E": )" + row.at("E") + ","));
  CHECK(json.ends_with("\"stable\": false}\n]}\n"));
  const std::string readable = run("orbit --a 0 --p 5").out;
  CHECK(mentions(readable, "\nE                 0.94868329805051"));
  CHECK(mentions(readable, "\nstable            no\n"));
}

TEST_CASE("A terminal shows the progress, and is left clean") {
  const int terminal = ::posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE(terminal >= 0);
  REQUIRE(::grantpt(terminal) + ::unlockpt(terminal) == 0);
  const Folder folder;
  const std::string name = ::ptsname(terminal);  // NOLINT(concurrency-mt-unsafe)
  const Result result =
      Process(command("orbit --threads 1 --orbits", {folder.write("orbits", many_orbits(4))}), name)
          .wait();
  // The text reaches this end in pieces, some after the program has exited.
  std::string shown;
  for (char letter = 0; ::read(terminal, &letter, 1) == 1;) {
    shown += letter;
  }
  ::close(terminal);
  CHECK(result.status == 0);
  CHECK(mentions(shown, "] 0% of 4 orbits"));
  CHECK(mentions(shown, "] 25% of 4 orbits"));
  CHECK(shown.ends_with(" \r"));
}

}  // namespace test::cli::orbits
