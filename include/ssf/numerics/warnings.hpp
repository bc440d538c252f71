/// \file
/// Silences false warnings in the headers of other libraries.
#pragma once

// GCC 12 reports uninitialized values even in system headers, once their code is inlined into
// ours. The two macros go around the #include lines of such a library.
#if defined(__GNUC__) && !defined(__clang__)
#define SSF_BEGIN_ALLOW_UNINITIALIZED                                                        \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"") \
      _Pragma("GCC diagnostic ignored \"-Wuninitialized\"")
#define SSF_END_ALLOW_UNINITIALIZED _Pragma("GCC diagnostic pop")
#else
#define SSF_BEGIN_ALLOW_UNINITIALIZED
#define SSF_END_ALLOW_UNINITIALIZED
#endif
