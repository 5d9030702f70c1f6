# run.py configures a second build, with clang's sanitizers and HINDSIGHT_FUZZ. In the ordinary build the targets are
# only compiled, so that they are linted and stay in step with the code.
option(HINDSIGHT_FUZZ "Link the fuzz targets with libFuzzer" OFF)

function(hindsight_fuzzer name)
  if(HINDSIGHT_FUZZ)
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${name}.cpp)
    target_compile_options(fuzz_${name} PRIVATE -O0)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE hindsight_options ${ARGN})
endfunction()

hindsight_fuzzer(dex hindsight_bytecode z)
hindsight_fuzzer(class_file hindsight_bytecode)
hindsight_fuzzer(resources hindsight_bytecode)
hindsight_fuzzer(mapping hindsight_bytecode)
hindsight_fuzzer(rules hindsight_spec)
hindsight_fuzzer(framing hindsight_support)
hindsight_fuzzer(stack_trace hindsight_support)

if(HINDSIGHT_FUZZ)
  # The rest of their layers would bring in the whole verifier.
  target_sources(fuzz_framing PRIVATE ${PROJECT_SOURCE_DIR}/server/lsp/framing.cpp)
  target_sources(fuzz_stack_trace PRIVATE
    ${PROJECT_SOURCE_DIR}/server/workspace/crash/stack_trace.cpp
    ${PROJECT_SOURCE_DIR}/server/workspace/crash/trace_line.cpp)
else()
  hindsight_python_command(fuzz run.py --build-dir ${PROJECT_BINARY_DIR}/fuzz --jobs 1)
  # The longest test, so it starts first.
  set_tests_properties(fuzz PROPERTIES COST 2000)
endif()
