option(SSF_BUILD_TESTS "Build the tests if Catch2 is found" ON)
if(NOT SSF_BUILD_TESTS)
  return()
endif()
find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  ssf_missing_target(ssf-tests "Catch2 (catch2)")
  return()
endif()

add_custom_target(ssf-tests)

# What every test program links: Catch2 with its main(), and support.hpp.
add_library(ssf-test-support INTERFACE)
target_include_directories(ssf-test-support INTERFACE .)
target_link_libraries(ssf-test-support INTERFACE ssf-build-flags)
target_compile_definitions(ssf-test-support INTERFACE
                           SSF_STORED_FILES="${CMAKE_CURRENT_SOURCE_DIR}/stored")
if(TARGET Catch2::Catch2WithMain)
  target_link_libraries(ssf-test-support INTERFACE Catch2::Catch2WithMain)
else()
  file(CONFIGURE OUTPUT catch_main.cpp
       CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(ssf-catch-main STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  target_compile_options(ssf-catch-main PRIVATE -O0)
  target_link_libraries(ssf-catch-main PUBLIC Catch2::Catch2)
  target_link_libraries(ssf-test-support INTERFACE ssf-catch-main)
endif()

# Makes the program test-NAME. The sources are compiled as one unit, so that they share their
# template instantiations.
function(ssf_add_test_program name)
  add_executable(test-${name} ${ARGN})
  set_target_properties(test-${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test-${name} PRIVATE ssf-test-support)
  target_compile_options(test-${name} PRIVATE -O0)
  add_dependencies(ssf-tests test-${name})
endfunction()

# The same, with a test NAME that runs it.
function(ssf_add_test name)
  ssf_add_test_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

# Drops from a list the sources that have no test case with the tag [threads].
function(ssf_keep_threaded list)
  foreach(source IN LISTS ${list})
    file(STRINGS ${source} tagged REGEX "\\[threads\\]")
    if(NOT tagged)
      list(REMOVE_ITEM ${list} ${source})
    endif()
  endforeach()
  set(${list} ${${list}} PARENT_SCOPE)
endfunction()

# One program for each folder of include/ssf, and one for the drivers.
foreach(folder numerics error_model parallel geodesic harmonics radial modes radiation field regularization force inspiral .)
  if(folder STREQUAL .)
    file(GLOB sources CONFIGURE_DEPENDS test_*.cpp)
  else()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/test_*.cpp)
  endif()
  string(REPLACE . drivers name ${folder})
  if(SSF_SANITIZE STREQUAL "thread")
    ssf_keep_threaded(sources)
  endif()
  if(sources)
    ssf_add_test(${name} ${sources})
    ssf_compile_quickly(test-${name})
  endif()
endforeach()

add_test(NAME floating-point-flags COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/numerics/flags/check
                                           ${CMAKE_CXX_COMPILER} clang++)

# Every rank runs the whole of test-mpi.
if(SSF_MPIRUN)
  file(GLOB sources CONFIGURE_DEPENDS parallel/mpi_*.cpp)
  ssf_add_test_program(mpi ${sources})
  ssf_compile_quickly(test-mpi)
  target_link_libraries(test-mpi PRIVATE ssf::mpi)
  foreach(ranks 1 2 3 5)
    add_test(NAME mpi-${ranks} COMMAND ${SSF_MPIRUN} -n ${ranks} $<TARGET_FILE:test-mpi> --order decl)
    # Open MPI itself leaks.
    set_tests_properties(mpi-${ranks} PROPERTIES TIMEOUT 600 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endforeach()
endif()

if(CLI11_FOUND)
  add_subdirectory(cli)
endif()
