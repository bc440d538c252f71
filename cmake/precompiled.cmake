# The drivers take long to compile, so this project's own programs share one copy for each scalar
# type. The library itself stays header-only.
option(SSF_PRECOMPILE "Share compiled drivers; OFF is quicker for work on one component" ON)
option(SSF_QUICK_BUILD "Fully optimize only the drivers in double, to compile sooner" OFF)
set(precompiled_folder ${PROJECT_BINARY_DIR}/precompiled)
set(SSF_SCALARS "")

# Makes the objects ssf-precompiled-NAME, and the header that declares what they hold.
function(ssf_precompile name type type_header optimization)
  if((SSF_QUICK_BUILD AND NOT name STREQUAL "double") OR SSF_SANITIZE)
    if(optimization STREQUAL "-O1")
      set(optimization -Og) # Half the compilation, for types in which the tests spend little time.
    else()
      set(optimization -O1)
    endif()
    # Forced inlining makes DoubleDouble several times slower to compile.
    list(APPEND optimization -Dalways_inline= -DBOOST_FORCEINLINE=inline)
  endif()
  configure_file(cmake/instantiations.hpp.in ${precompiled_folder}/${name}.hpp @ONLY)
  file(CONFIGURE OUTPUT ${precompiled_folder}/${name}.cpp
       CONTENT "#define SSF_INSTANTIATE\n#include \"${name}.hpp\"\n")
  add_library(ssf-precompiled-${name} OBJECT EXCLUDE_FROM_ALL ${precompiled_folder}/${name}.cpp)
  target_link_libraries(ssf-precompiled-${name} PRIVATE ssf-build-flags)
  target_compile_options(ssf-precompiled-${name} PRIVATE "$<$<NOT:$<CONFIG:Debug>>:${optimization}>")
  set(SSF_SCALARS ${SSF_SCALARS} ${name} PARENT_SCOPE)
endfunction()

# Types without SIMD lanes gain little from much optimization.
if(SSF_PRECOMPILE)
  ssf_precompile(double double cmath -O3)
  ssf_precompile(double-double ssf::DoubleDouble ssf/numerics/double_double.hpp -O2)
  ssf_precompile(long-double "long double" cmath -O1)
  if(SSF_HAS_FLOAT128)
    ssf_precompile(quad boost::multiprecision::float128 boost/multiprecision/float128.hpp -O1)
  endif()
  ssf_precompile(fifty boost::multiprecision::cpp_bin_float_50
                 boost/multiprecision/cpp_bin_float.hpp -O1)
endif()

# The objects come first on the command line, because the linker keeps the first copy of an inline
# function, and the target's own may not be optimized.
function(ssf_link_precompiled target)
  target_link_libraries(${target} PRIVATE ssf-build-flags)
  foreach(scalar IN LISTS ARGN)
    set(objects $<TARGET_OBJECTS:ssf-precompiled-${scalar}>)
    target_link_options(${target} PRIVATE ${objects})
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${objects})
    add_dependencies(${target} ssf-precompiled-${scalar})
  endforeach()
endfunction()

# ssf_use_precompiled(TARGET SCALARS scalar... [SOURCES source...])
# Makes the sources, or the whole target, use the shared copies for those scalars that exist here.
function(ssf_use_precompiled target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SCALARS;SOURCES")
  target_link_libraries(${target} PRIVATE ssf-build-flags)
  if(SSF_QUICK_BUILD OR SSF_SANITIZE)
    ssf_compile_quickly(${target})
    return()
  endif()
  foreach(scalar IN LISTS given_SCALARS)
    if(scalar IN_LIST SSF_SCALARS)
      ssf_link_precompiled(${target} ${scalar})
      set(option -include${precompiled_folder}/${scalar}.hpp)
      if(given_SOURCES)
        set_property(SOURCE ${given_SOURCES} APPEND PROPERTY COMPILE_OPTIONS ${option})
      else()
        target_compile_options(${target} PRIVATE ${option})
      endif()
    endif()
  endforeach()
endfunction()

file(CONFIGURE OUTPUT ${precompiled_folder}/header.cpp CONTENT "")
add_library(ssf-precompiled-header OBJECT EXCLUDE_FROM_ALL ${precompiled_folder}/header.cpp)
target_link_libraries(ssf-precompiled-header PRIVATE ssf-build-flags)
target_compile_options(ssf-precompiled-header PRIVATE -O0)
foreach(scalar IN LISTS SSF_SCALARS)
  target_precompile_headers(ssf-precompiled-header PRIVATE ${precompiled_folder}/${scalar}.hpp)
endforeach()

# For a test or an example, which spends its time in the library: its own code is not optimized,
# and it gets the library, in every scalar type, from a precompiled header.
function(ssf_compile_quickly target)
  ssf_link_precompiled(${target} ${SSF_SCALARS})
  if(SSF_PRECOMPILE)
    target_compile_options(${target} PRIVATE -O0)
    # Each garbage collection of GCC walks that whole header, and frees little. The size is in kB.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=2000000>)
    target_precompile_headers(${target} REUSE_FROM ssf-precompiled-header)
  endif()
endfunction()
