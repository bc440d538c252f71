// Runs the program as a user does, and reads what it prints.
#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "support.hpp"
#include "text.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it.

namespace test::cli {

using Words = std::vector<std::string>;

inline std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline bool mentions(const std::string& text, const std::string& part) {
  UNSCOPED_INFO("looking for '" << part << "' in: " << text.substr(0, 2000));
  return text.find(part) != std::string::npos;
}

inline std::ptrdiff_t count_lines(const std::string& text) {
  return std::count(text.begin(), text.end(), '\n');
}

inline std::size_t widest_line(const std::string& text) {
  std::size_t width = 0;
  for (const std::string_view line : ssf::cli::split(text, '\n')) {
    width = std::max(width, line.size());
  }
  return width;
}

/// A folder that is removed with its files.
class Folder {
 public:
  Folder() : path_(std::filesystem::temp_directory_path() / "ssf-test-XXXXXX") {
    REQUIRE(::mkdtemp(path_.data()) != nullptr);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }

  /// Writes a file and gives its path.
  std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string path_;
};

struct Result {
  int status;  ///< The exit status, or minus the signal that ended the process.
  std::string out;
  std::string err;
};

/// A running process, with no shell in between.
class Process {
 public:
  /// Standard error goes to `terminal` if that is given.
  explicit Process(Words words, const std::string& terminal = "") {
    std::vector<char*> argv;
    for (std::string& word : words) {
      argv.push_back(word.data());
    }
    argv.push_back(nullptr);
    const std::string out = folder_.path("out");
    const std::string err = terminal.empty() ? folder_.path("err") : terminal;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, out.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&files, 2, err.c_str(), O_WRONLY | O_CREAT | O_NOCTTY, 0600);
    const int error = ::posix_spawnp(&id_, argv[0], &files, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    REQUIRE(error == 0);
  }

  [[nodiscard]] pid_t id() const { return id_; }

  /// What it has written to standard error so far.
  [[nodiscard]] std::string errors() const { return read_file(folder_.path("err")); }

  Result wait() const {
    int status = 0;
    REQUIRE(::waitpid(id_, &status, 0) == id_);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            read_file(folder_.path("out")), read_file(folder_.path("err"))};
  }

 private:
  Folder folder_;
  pid_t id_ = 0;
};

/// The launcher, the program, the arguments split at spaces, and then `more`, which may hold any.
inline Words command(const std::string& arguments, const Words& more = {}, Words launcher = {}) {
  launcher.emplace_back(SSF_PROGRAM);
  std::istringstream words(arguments);
  for (std::string word; words >> word;) {
    launcher.push_back(word);
  }
  launcher.insert(launcher.end(), more.begin(), more.end());
  return launcher;
}

inline Result run(const std::string& arguments, const Words& more = {}) {
  return Process(command(arguments, more)).wait();
}

/// Runs the program with no room for a file of more than 20 blocks.
inline Result run_on_small_disk(const std::string& arguments, const Words& more = {}) {
  return Process(command(arguments, more, {"sh", "-c", R"(ulimit -f 20 && exec "$0" "$@")"}))
      .wait();
}

/// Waits for another process to bring something about, but not for ever.
inline void wait_until(const std::function<bool()>& holds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!holds() && std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// A row of CSV, by column name.
struct Cells : std::map<std::string, std::string> {
  double operator()(const std::string& name) const { return std::stod(at(name)); }
};

inline std::vector<Cells> read_csv(const std::string& text) {
  std::vector<std::string_view> names;
  std::vector<Cells> rows;
  for (const std::string_view line : ssf::cli::split(text, '\n')) {
    if (line.empty() || line.starts_with('#')) {
      continue;
    }
    const auto cells = ssf::cli::split(line, ',');
    if (names.empty()) {
      names = cells;
      continue;
    }
    REQUIRE(cells.size() == names.size());
    Cells& row = rows.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      row.emplace(names[i], cells[i]);
    }
  }
  return rows;
}

/// The rows of a run that must succeed in silence.
inline std::vector<Cells> rows_of(const std::string& arguments, const Words& more = {}) {
  const Result result = run(arguments + " --format csv", more);
  INFO(arguments);
  INFO(result.err);
  REQUIRE(result.err.empty());
  REQUIRE(result.status == 0);
  return read_csv(result.out);
}

/// Checks that bad input gets one line, which names the cause.
inline void check_refusal(const std::string& arguments, const std::string& cause) {
  const Result result = run(arguments);
  CAPTURE(arguments, result.err);
  CHECK(result.status == 2);
  CHECK(mentions(result.err, cause));
  CHECK(count_lines(result.err) == 1);
}

/// A file of so many different, stable orbits.
inline std::string many_orbits(int count) {
  std::string text = "a,p,e,x\n";
  for (int i = 0; i < count; ++i) {
    text += "0.9," + std::to_string(12 + i) + ",0.25,0.5\n";
  }
  return text;
}

}  // namespace test::cli
