# The extensions of the Python package. pip builds them, through pyproject.toml.
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "kerr-ssf needs the headers of Python 3.10 or later: install python3-dev "
                      "(Debian, Ubuntu) or python3-devel (Fedora)")
endif()
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_processor NB_SUPPRESS_WARNINGS src/processor.cpp)
install(TARGETS _processor LIBRARY DESTINATION kerr_ssf)

# The optimization is that of the program; see cmake/precompiled.cmake.
set(of_double -O3)
set(of_double_double -O2)
if(SSF_QUICK_BUILD)
  set(of_double -O1 -Dalways_inline=)
  set(of_double_double -Og -Dalways_inline= -DBOOST_FORCEINLINE=inline)
  set_source_files_properties(src/module.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
set_source_files_properties(src/double.cpp PROPERTIES COMPILE_OPTIONS "${of_double}")
set_source_files_properties(src/double_double.cpp PROPERTIES COMPILE_OPTIONS "${of_double_double}")

set_source_files_properties(src/module.cpp PROPERTIES COMPILE_DEFINITIONS
                                                      SSF_VERSION="${PROJECT_VERSION}")

# ssf_extension(NAME flag...) adds the library for one instruction set.
function(ssf_extension name)
  nanobind_add_module(${name} NOMINSIZE NB_SUPPRESS_WARNINGS src/double_double.cpp src/double.cpp
                      src/module.cpp)
  target_link_libraries(${name} PRIVATE ssf::ssf)
  target_compile_definitions(${name} PRIVATE SSF_MODULE=${name})
  target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${SSF_WERROR}>:-Werror>
                                         -ffp-contract=fast -fno-math-errno ${ARGN})
  install(TARGETS ${name} LIBRARY DESTINATION kerr_ssf)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  ssf_extension(_baseline -march=x86-64)
  ssf_extension(_avx2 -march=x86-64 -mavx2 -mfma -mbmi -mbmi2)
else()
  ssf_extension(_baseline)
endif()
