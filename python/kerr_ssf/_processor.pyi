has_avx2: bool
lacks_sse42: bool
