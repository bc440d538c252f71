// The extension _processor, which says what this machine can run.
#include <nanobind/nanobind.h>

NB_MODULE(_processor, module) {  // NOLINT(*-unnecessary-value-param): the macro declares it
#if defined(__x86_64__)
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool lacks_sse42 = !__builtin_cpu_supports("sse4.2");
#else
  const bool has_avx2 = false;
  const bool lacks_sse42 = false;
#endif
  module.attr("has_avx2") = has_avx2;
  module.attr("lacks_sse42") = lacks_sse42;
}
