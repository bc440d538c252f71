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

# Makes the program test-NAME and the test NAME. The sources are compiled as one unit, so that
# they share their template instantiations.
function(ssf_add_test name)
  add_executable(test-${name} ${ARGN})
  set_target_properties(test-${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test-${name} PRIVATE ssf-test-support)
  target_compile_options(test-${name} PRIVATE -O0)
  add_dependencies(ssf-tests test-${name})
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

# One program for each folder of include/ssf, and one for the drivers.
foreach(folder numerics parallel geodesic harmonics radial field regularization .)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/test_*.cpp)
  string(REPLACE . drivers name ${folder})
  if(sources)
    ssf_add_test(${name} ${sources})
    ssf_use_precompiled(test-${name} SCALARS ${SSF_SCALARS})
  endif()
endforeach()

if(CLI11_FOUND)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/cli/CMakeLists.txt)
    add_subdirectory(cli)
  endif()
endif()
