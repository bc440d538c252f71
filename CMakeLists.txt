cmake_minimum_required(VERSION 3.21...3.31)
project(
  ssf
  VERSION 0.2.0
  DESCRIPTION "The self-force on a scalar charge in Kerr spacetime"
  LANGUAGES CXX)

option(SSF_BUILD_PROGRAMS "Build the program, tests, examples and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SSF_INSTALL "Make the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(SSF_BUILD_PYTHON "Build the extensions of the Python package, as pip does" OFF)
option(SSF_WITH_MPI "Define ssf::mpi if MPI is found" ON)

include(GNUInstallDirs)

include(cmake/ssf-boost.cmake)
# A version in find_package would rule out Eigen 5.
find_package(Eigen3 QUIET NO_MODULE)
if(NOT TARGET Boost::headers)
  message(SEND_ERROR "ssf needs the headers of Boost 1.74 or later. Install libboost-dev (Debian, "
                     "Ubuntu), boost-devel (Fedora), libboost-headers (conda-forge) or boost "
                     "(Homebrew), or let Boost_ROOT name their place.")
endif()
if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
  message(SEND_ERROR "ssf needs Eigen 3.4 or later. Install libeigen3-dev (Debian, Ubuntu), "
                     "eigen3-devel (Fedora) or eigen (conda-forge, Homebrew), or let Eigen3_ROOT "
                     "name its place.")
  return()
elseif(NOT TARGET Boost::headers)
  return()
endif()
find_package(Threads REQUIRED)

add_library(ssf INTERFACE)
add_library(ssf::ssf ALIAS ssf)
target_compile_features(ssf INTERFACE cxx_std_20)
target_include_directories(ssf INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(ssf INTERFACE Boost::headers Eigen3::Eigen Threads::Threads)

if(SSF_WITH_MPI)
  include(cmake/ssf-mpi.cmake)
endif()

if(SSF_BUILD_PROGRAMS)
  include(cmake/build-flags.cmake)
  include(cmake/precompiled.cmake)
  find_package(CLI11 QUIET)
  if(TARGET ssf::mpi AND MPIEXEC_EXECUTABLE)
    set(SSF_MPIRUN ${PROJECT_SOURCE_DIR}/tests/parallel/local-mpirun ${MPIEXEC_EXECUTABLE})
  endif()
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
endif()

if(SSF_BUILD_PYTHON)
  add_subdirectory(python)
endif()

if(SSF_INSTALL)
  include(cmake/install.cmake)
endif()
