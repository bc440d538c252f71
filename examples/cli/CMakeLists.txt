# The program ssf.

# What needs neither a scalar type nor MPI: arguments, files, formats and sweeps. The tests link it.
add_library(
  ssf-cli-core STATIC
  arguments.cpp
  calculator.cpp
  cells.cpp
  console.cpp
  encoding.cpp
  layout.cpp
  line_format.cpp
  number.cpp
  orbit_file.cpp
  orbit_header.cpp
  output.cpp
  readable_table.cpp
  resume.cpp
  single_orbit.cpp
  sweep.cpp
  text.cpp)
target_include_directories(ssf-cli-core INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(ssf-cli-core PUBLIC SSF_VERSION="${PROJECT_VERSION}")
target_link_libraries(ssf-cli-core PUBLIC ssf-build-flags PRIVATE CLI11::CLI11)
# Little time is spent in it, and none in CLI11, so it is compiled the quick way.
target_compile_options(ssf-cli-core PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_target_properties(ssf-cli-core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(ssf-cli main.cpp run.cpp launch.cpp)
set_target_properties(ssf-cli PROPERTIES OUTPUT_NAME ssf RUNTIME_OUTPUT_DIRECTORY
                                                         ${PROJECT_BINARY_DIR})
target_link_libraries(ssf-cli PRIVATE ssf-cli-core)
if(SSF_PRECOMPILE)
  target_compile_options(ssf-cli PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endif()

foreach(scalar double long-double double-double quad)
  string(REPLACE - _ source calculator_${scalar}.cpp)
  target_sources(ssf-cli PRIVATE ${source})
  ssf_use_precompiled(ssf-cli SCALARS ${scalar} SOURCES ${source})
endforeach()

if(TARGET ssf::mpi)
  target_link_libraries(ssf-cli PRIVATE ssf::mpi)
  set_source_files_properties(launch.cpp PROPERTIES COMPILE_DEFINITIONS SSF_CLI_HAS_MPI)
endif()
