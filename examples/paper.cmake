# The target `paper` prints the paper's tables and draws all figures, in the folder paper/ of the
# build. It runs this same file as a script, so that Python is only looked for when it is needed.
set(drawing_examples paper_figures convergence torus resonance field_slice ringing
                     inspiral_tracks conservative_phase resonant_jump)

if(NOT CMAKE_SCRIPT_MODE_FILE)
  set(SSF_PYTHON "" CACHE FILEPATH "A Python with matplotlib for `paper`; empty to look for one")
  add_custom_target(
    paper
    COMMAND ${CMAKE_COMMAND} -DPROGRAMS=$<TARGET_FILE_DIR:example-paper_tables>
            -DFOLDER=${PROJECT_BINARY_DIR}/paper -DPYTHON=${SSF_PYTHON} -P ${CMAKE_CURRENT_LIST_FILE}
    USES_TERMINAL VERBATIM)
  foreach(name paper_tables ${drawing_examples})
    add_dependencies(paper example-${name})
  endforeach()
  return()
endif()

# The first python3 on the path may not be the one that the system's matplotlib belongs to.
set(candidates python3 /usr/bin/python3)
if(PYTHON)
  set(candidates ${PYTHON})
endif()
foreach(python IN LISTS candidates)
  execute_process(COMMAND ${python} -c "import matplotlib" RESULT_VARIABLE missing ERROR_QUIET)
  if(NOT missing)
    set(PYTHON ${python})
    break()
  endif()
endforeach()
if(missing)
  list(JOIN candidates " or " tried)
  message(FATAL_ERROR "Cannot import matplotlib in ${tried}: install it, or set SSF_PYTHON")
endif()

file(MAKE_DIRECTORY ${FOLDER})
set(run WORKING_DIRECTORY ${FOLDER} COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${PROGRAMS}/paper_tables OUTPUT_VARIABLE tables ECHO_OUTPUT_VARIABLE ${run})
file(WRITE ${FOLDER}/tables.txt "${tables}")
foreach(name IN LISTS drawing_examples)
  execute_process(COMMAND ${CMAKE_COMMAND} -E echo "\n== ${name}")
  execute_process(COMMAND ${PROGRAMS}/${name} ${run})
endforeach()
file(GLOB data RELATIVE ${FOLDER} ${FOLDER}/*.csv)
execute_process(COMMAND ${PYTHON} ${CMAKE_CURRENT_LIST_DIR}/plot.py ${data} ${run})
message("The tables and figures are in ${FOLDER}")
