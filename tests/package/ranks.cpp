// A user's MPI program. It prints the number of ranks.
#include <cstdio>

#include <ssf/parallel/mpi.hpp>

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const ssf::MpiExecutor executor(MPI_COMM_WORLD);
  executor.run(
      1, [](std::size_t) { return ssf::Bytes(); },
      [&](std::size_t, const ssf::Bytes&) { std::printf("%d\n", executor.ranks()); });
  MPI_Finalize();
  return 0;
}
