# The program's parts are tested through ssf-cli-core, and the whole by running it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS test_*.cpp)
ssf_add_test(cli ${sources})
target_link_libraries(test-cli PRIVATE ssf-cli-core)
if(SSF_PRECOMPILE) # The results that it compares with come from the optimized library.
  ssf_link_precompiled(test-cli double)
endif()
target_compile_definitions(test-cli PRIVATE SSF_PROGRAM="$<TARGET_FILE:ssf-cli>"
                           SSF_RELEASED_SWEEPS="${CMAKE_CURRENT_SOURCE_DIR}/output/release-0.1.0")
add_dependencies(test-cli ssf-cli)
if(TARGET ssf::mpi AND SSF_MPIRUN)
  list(JOIN SSF_MPIRUN "\", \"" words)
  target_compile_definitions(test-cli PRIVATE SSF_MPIRUN="${words}")
endif()

# plot.py, and the docs' line for NumPy. The test is skipped if Python has no matplotlib. The first
# python3 on the path may not be the one that the system's matplotlib belongs to.
find_program(SSF_TEST_PYTHON NAMES ${SSF_PYTHON} python3 DOC "A Python with matplotlib, for one test")
if(SSF_TEST_PYTHON)
  set(python ${SSF_TEST_PYTHON})
  execute_process(COMMAND ${python} -c "import matplotlib" RESULT_VARIABLE missing ERROR_QUIET)
  if(missing AND EXISTS /usr/bin/python3)
    set(python /usr/bin/python3)
  endif()
  add_test(NAME cli-python COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_python.py
                                   $<TARGET_FILE:ssf-cli>)
  set_tests_properties(cli-python PROPERTIES SKIP_RETURN_CODE 77)
endif()
