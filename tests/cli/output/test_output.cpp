#include <csignal>
#include <filesystem>
#include <string>

#include "cli/program.hpp"

namespace test::cli::outputs {

TEST_CASE("A second run on one output is refused at once, and a killed one blocks no other") {
  const Folder folder;
  const std::string out = folder.path("out.csv");
  const Process slow(
      command("force --a 0.9 --p 10 --e 0.5 --x 0.5 --lmax 200 --threads 1 --output", {out}));
  // The file exists a moment before it is locked, and the forecast follows both.
  wait_until([&] { return slow.errors().find("this takes about") != std::string::npos; });
  const Result second = run("orbit --a 0 --p 10 --overwrite --output", {out});
  ::kill(slow.id(), SIGKILL);
  slow.wait();
  CHECK(second.status == 2);
  CHECK(mentions(second.err, "another run"));
  CHECK(run("orbit --a 0 --p 10 --output", {out}).status == 0);
}

TEST_CASE("An old file stays until the sweep that overwrites it is complete") {
  const Folder folder;
  const std::string out = folder.write("out.csv", "old results\n");
  const Words files{"--orbits", folder.write("orbits", many_orbits(100)), "--output", out};
  CHECK(run_on_small_disk("orbit --overwrite", files).status == 2);
  CHECK(read_file(out) == "old results\n");
  CHECK(read_csv(read_file(out + ".ssf-partial")).size() > 10);

  CHECK(run("orbit --resume", files).status == 0);
  CHECK((read_file(out) == run("orbit --format csv --orbits", {files[1]}).out));
  CHECK_FALSE(std::filesystem::exists(out + ".ssf-partial"));
}

TEST_CASE("One orbit on a full disk leaves whole rows, or the old file") {
  const Folder folder;
  const std::string arguments = "force --a 0 --p 10 --lmax 2 --samples 100 --format csv";
  const Result printed = run_on_small_disk(arguments);
  CHECK(printed.status == 2);
  CHECK(printed.out.ends_with('\n'));
  CHECK_FALSE(read_csv(printed.out).empty());

  const std::string out = folder.write("out.csv", "old results\n");
  CHECK(run_on_small_disk(arguments, {"--overwrite", "--output", out}).status == 2);
  CHECK(read_file(out) == "old results\n");
  CHECK_FALSE(std::filesystem::exists(out + ".ssf-partial"));
}

TEST_CASE("Overwriting goes through a link, and keeps the permissions") {
  namespace fs = std::filesystem;
  const Folder folder;
  const std::string real = folder.write("real", "old results\n");
  const fs::perms own = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(real, own);
  fs::create_symlink(real, folder.path("link.csv"));
  CHECK(run("orbit --a 0 --p 10 --overwrite --output", {folder.path("link.csv")}).status == 0);
  CHECK(read_csv(read_file(real)).size() == 1);
  CHECK(fs::status(real).permissions() == own);
}

}  // namespace test::cli::outputs
