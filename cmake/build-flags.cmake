# ssf-build-flags: how this project compiles its own programs. None of it reaches users of ssf::ssf.
include(CheckCXXCompilerFlag)
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

set(SSF_ARCH native CACHE STRING "The value of -march, or nothing for the compiler's default")
set(SSF_SANITIZE "" CACHE STRING "The value of -fsanitize, such as address,undefined or thread")
option(SSF_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS ON) # for __float128
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_library(ssf-build-flags INTERFACE)
target_link_libraries(ssf-build-flags INTERFACE ssf::ssf)
target_compile_options(ssf-build-flags INTERFACE -Wall -Wextra $<$<BOOL:${SSF_WERROR}>:-Werror>
                                                 -ffp-contract=fast -fno-math-errno)

if(SSF_ARCH)
  string(MAKE_C_IDENTIFIER "SSF_MARCH_${SSF_ARCH}" arch_works)
  check_cxx_compiler_flag(-march=${SSF_ARCH} ${arch_works})
  if(${arch_works})
    target_compile_options(ssf-build-flags INTERFACE -march=${SSF_ARCH})
  elseif(NOT SSF_ARCH STREQUAL "native")
    message(FATAL_ERROR "SSF_ARCH = ${SSF_ARCH}, but the compiler refuses -march=${SSF_ARCH}")
  endif()
endif()

if(SSF_SANITIZE)
  target_compile_options(ssf-build-flags INTERFACE -fsanitize=${SSF_SANITIZE}
                                                   -fno-sanitize-recover=all -g1)
  target_link_options(ssf-build-flags INTERFACE -fsanitize=${SSF_SANITIZE})
endif()

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles(
  "#include <quadmath.h>
   int main(int count, char**) { return sqrtq(count) > 1; }" SSF_HAS_FLOAT128)
cmake_pop_check_state()
if(SSF_HAS_FLOAT128)
  target_compile_definitions(ssf-build-flags INTERFACE SSF_HAS_FLOAT128)
  target_link_libraries(ssf-build-flags INTERFACE quadmath)
endif()

# A target that only says which package is missing.
function(ssf_missing_target target package)
  message(STATUS "${target} is left out: it needs ${package}")
  add_custom_target(
    ${target}
    COMMAND ${CMAKE_COMMAND} -E echo "${target} needs ${package}: install it and run cmake again"
    COMMAND ${CMAKE_COMMAND} -E false
    VERBATIM)
endfunction()
