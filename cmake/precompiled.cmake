# The drivers take long to compile, so this project's own programs share one copy for each scalar
# type. The library itself stays header-only.
set(SSF_SCALARS double long-double double-double quad fifty)

# ssf_use_precompiled(TARGET SCALARS scalar... [SOURCES source...])
function(ssf_use_precompiled target)
  target_link_libraries(${target} PRIVATE ssf-build-flags)
endfunction()
