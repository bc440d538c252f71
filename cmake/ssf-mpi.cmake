# Defines ssf::mpi if this machine has MPI. The installed package reads this file too, so the
# target depends on the user's machine and not on the one that made the package.
if(NOT DEFINED MPI_CXX_SKIP_MPICXX)
  set(MPI_CXX_SKIP_MPICXX ON) # only the C interface is used
endif()
find_package(MPI 3 QUIET COMPONENTS CXX)

if(MPI_CXX_FOUND AND NOT TARGET ssf::mpi)
  if(TARGET ssf)
    add_library(ssf-mpi INTERFACE)
    add_library(ssf::mpi ALIAS ssf-mpi)
    target_link_libraries(ssf-mpi INTERFACE ssf::ssf MPI::MPI_CXX)
  else()
    add_library(ssf::mpi INTERFACE IMPORTED)
    target_link_libraries(ssf::mpi INTERFACE ssf::ssf MPI::MPI_CXX)
  endif()
endif()
