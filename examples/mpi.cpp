// One orbit, shared among MPI ranks. Run it as: mpirun -n 2 build/examples/mpi
#include <mpi.h>

#include <cstdio>

#include <ssf/parallel/mpi.hpp>
#include <ssf/ssf.hpp>

int main(int argc, char** argv) {
  // The program owns MPI. Threads work inside each rank, but only this one calls MPI.
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  {
    const ssf::MpiExecutor executor(MPI_COMM_WORLD);

    // Every rank makes the same call and gets the whole result, the same to the last bit.
    const auto orbit = ssf::KerrGeodesic<double>::from_angular_momentum(0.998, 4, 0, 0.5);
    const auto force = ssf::self_force(orbit, {.executor = &executor});

    if (executor.is_root()) {
      const ssf::Estimate<double> f_r = force.at({.psi = 0, .chi = 1.0}).total().r;
      std::printf("%d ranks solved %zu modes: F_r = %.16e +- %.0e\n", executor.ranks(),
                  force.mode_count(), f_r.value, f_r.error);
    }
  }
  MPI_Finalize();
  return 0;
}
