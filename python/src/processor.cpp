// The extension _processor, which says which of the others this machine can run.
#include <nanobind/nanobind.h>

NB_MODULE(_processor, module) {
#if defined(__x86_64__)
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#else
  const bool has_avx2 = false;
#endif
  module.attr("has_avx2") = has_avx2;
}
