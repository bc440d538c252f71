# The program ssf: input/ reads arguments and orbit files, commands/ calls the library, and output/
# writes the results.

# What needs neither a scalar type nor MPI: arguments, files, formats and sweeps. The tests link it.
file(GLOB core_sources CONFIGURE_DEPENDS input/*.cpp commands/*.cpp output/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/calculator_[a-z_]+\\.cpp$")
add_library(ssf-cli-core STATIC interruption.cpp launcher.cpp settings.cpp text.cpp ${core_sources})
target_include_directories(ssf-cli-core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(ssf-cli-core PUBLIC SSF_VERSION="${PROJECT_VERSION}")
target_link_libraries(ssf-cli-core PUBLIC ssf-build-flags PRIVATE CLI11::CLI11)
# Little time is spent in it, so it is compiled the quick way.
target_compile_options(ssf-cli-core PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_target_properties(ssf-cli-core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(input/arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(ssf-cli main.cpp run.cpp launch.cpp)
set_target_properties(ssf-cli PROPERTIES OUTPUT_NAME ssf RUNTIME_OUTPUT_DIRECTORY
                                                         ${PROJECT_BINARY_DIR})
target_link_libraries(ssf-cli PRIVATE ssf-cli-core)
if(SSF_PRECOMPILE)
  target_compile_options(ssf-cli PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endif()

foreach(scalar double long-double double-double quad)
  string(REPLACE - _ source commands/calculator_${scalar}.cpp)
  target_sources(ssf-cli PRIVATE ${source})
  ssf_use_precompiled(ssf-cli SCALARS ${scalar} SOURCES ${source})
endforeach()

if(TARGET ssf::mpi)
  target_link_libraries(ssf-cli PRIVATE ssf::mpi)
  set_source_files_properties(launch.cpp PROPERTIES COMPILE_DEFINITIONS SSF_CLI_HAS_MPI)
endif()

# Loading the C++ library takes a millisecond, and many runs take only a few more.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT SSF_SANITIZE)
  include(CheckLinkerFlag)
  set(static_runtime -static-libstdc++ -static-libgcc -Wl,--as-needed)
  check_linker_flag(CXX "${static_runtime}" SSF_HAS_STATIC_RUNTIME)
  if(SSF_HAS_STATIC_RUNTIME)
    target_link_options(ssf-cli PRIVATE ${static_runtime})
  endif()
endif()
