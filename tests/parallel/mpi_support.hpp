// What the tests that run under mpirun share. Every rank runs every test case.
#pragma once

#include <cstdlib>

#include <ssf/parallel/mpi.hpp>

namespace test {

/// MPI_COMM_WORLD, with MPI started on first use and finalized at exit.
inline MPI_Comm world() {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    std::atexit([] { MPI_Finalize(); });
  }
  return MPI_COMM_WORLD;
}

}  // namespace test
