find_program(ANTLR_TOOL NAMES antlr4 antlr REQUIRED)
find_path(ANTLR_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR_RUNTIME antlr4-runtime REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(parser_sources ${generated}/CbcftlLexer.cpp ${generated}/CbcftlParser.cpp)
add_custom_command(
  OUTPUT ${parser_sources} ${generated}/CbcftlLexer.h ${generated}/CbcftlParser.h
  COMMAND ${ANTLR_TOOL} -encoding UTF-8 -Dlanguage=Cpp -no-listener -Werror -package hindsight::grammar
          -o ${generated} Cbcftl.g4
  DEPENDS ${PROJECT_SOURCE_DIR}/grammar/Cbcftl.g4
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
  VERBATIM)
add_library(hindsight_grammar STATIC ${parser_sources})
target_include_directories(hindsight_grammar SYSTEM PUBLIC ${generated} ${ANTLR_INCLUDE_DIR})
target_compile_options(hindsight_grammar PRIVATE -fno-char8_t -w)
target_link_libraries(hindsight_grammar PUBLIC ${ANTLR_RUNTIME})

file(GLOB bundled_rules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/*.cbcftl)
add_custom_command(
  OUTPUT ${generated}/bundled.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${bundled_rules}" -DOUTPUT=${generated}/bundled.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/bundle.cmake
  DEPENDS ${bundled_rules} bundle.cmake
  VERBATIM)

hindsight_layer(spec USES logic smt bytecode LIBRARIES hindsight_grammar)
target_sources(hindsight_spec PRIVATE ${generated}/bundled.cpp)
set_source_files_properties(${generated}/bundled.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
