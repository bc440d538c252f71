// The program ssf. It reads arguments and files, calls the library and writes what comes back.
#include <csignal>

#include "run.hpp"

int main(int argc, char** argv) {
  // A limit on the size of files then fails like a full disk, with a message.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  return static_cast<int>(ssf::cli::run_program(argc, argv));
}
