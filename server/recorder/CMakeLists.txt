# The program builds and runs without Java, so the recorder is left out where there is no JDK or no ASM.
find_package(Java 17 QUIET COMPONENTS Development)
find_file(ASM_JAR asm-all.jar PATHS /usr/share/java DOC "ASM's core and tree, for the recorder")
if(NOT Java_FOUND OR NOT ASM_JAR)
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.java)
set(jar ${PROJECT_BINARY_DIR}/hindsight-recorder.jar)
add_custom_command(OUTPUT ${jar} DEPENDS build ${sources} VERBATIM
  COMMAND ${CMAKE_COMMAND} -E env ASM_JAR=${ASM_JAR} ${CMAKE_CURRENT_SOURCE_DIR}/build ${jar})
add_custom_target(recorder ALL DEPENDS ${jar})
install(FILES ${jar} DESTINATION share/hindsight COMPONENT program OPTIONAL)
