# Z3 goes beside the program, in the build folder too. The other libraries are linked in, and need only their notices.
file(GLOB z3_files ${HINDSIGHT_LIBRARIES}/bin/*.dll)
file(COPY ${z3_files} DESTINATION ${PROJECT_BINARY_DIR})
install(FILES ${z3_files} DESTINATION bin COMPONENT bundled EXCLUDE_FROM_ALL)
install(DIRECTORY ${HINDSIGHT_LIBRARIES}/licenses DESTINATION ${doc_folder} COMPONENT bundled EXCLUDE_FROM_ALL)
