find_package(CLI11 REQUIRED)

# The property tests of the logic draw their rules from here too.
set(rule_sources rule_generator.cpp trait_generator.cpp rule_lowering.cpp)
add_library(oracle_rules STATIC ${rule_sources})
target_include_directories(oracle_rules PUBLIC ..)
target_link_libraries(oracle_rules PUBLIC hindsight_logic hindsight_program)

# Unlike the unit tests, this spends its time running, so it keeps the build type's optimisation.
file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${rule_sources})
add_library(oracle_objects OBJECT ${sources})
target_link_libraries(oracle_objects PUBLIC oracle_rules hindsight_engine hindsight_spec CLI11::CLI11)
add_executable(oracle)
target_link_libraries(oracle PRIVATE oracle_objects)

add_test(NAME oracle COMMAND oracle --count 600 --budget 0.6 --check-mix)
add_test(NAME oracle_false_proofs COMMAND oracle --count 5000 --budget 0.3 --first-false-proof)
add_test(NAME oracle_certificates COMMAND oracle --seed 1000001 --count 300 --budget 0.2 --certify)
add_test(NAME oracle_smt COMMAND oracle --seed 2000001 --count 200 --budget 0.2 --smt)
add_test(NAME oracle_exception_through_listener COMMAND oracle --seed 2524 --count 1)
add_test(NAME oracle_step_before_join COMMAND oracle --seed 3303 --count 1)
add_test(NAME oracle_unfinished_empty_callback COMMAND oracle --seed 11470 --count 1)
add_test(NAME oracle_unset_field_in_list COMMAND oracle --seed 40750 --count 1)
add_test(NAME oracle_callback_inside_constructor COMMAND oracle --seed 92085 --count 1)
add_test(NAME oracle_hand_over_in_remote_code COMMAND oracle --seed 57913 --count 1)
add_test(NAME oracle_callback_before_construction COMMAND oracle --seed 56171 --count 1)
add_test(NAME oracle_unregistered_callback_on_any_thread COMMAND oracle --seed 43309 --count 1)
add_test(NAME oracle_kept_callback_on_any_thread COMMAND oracle --seed 50674 --count 1)

# The same oracle over a copy of these layers that has every mutant in it. The copy comes first for the linker, which
# then takes nothing from the layers themselves. Only its test builds it.
foreach(layer logic model engine)
  get_target_property(layer_sources hindsight_${layer} SOURCES)
  list(APPEND originals ${layer_sources})
endforeach()
set(copy ${CMAKE_CURRENT_BINARY_DIR}/generated/mutated.cpp)
add_custom_command(OUTPUT ${copy} DEPENDS mutants.py ${originals} VERBATIM COMMENT "Mutating the verifier"
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/mutants.py patch ${copy} ${originals})
add_executable(mutated_oracle EXCLUDE_FROM_ALL ${copy})
set_target_properties(mutated_oracle PROPERTIES UNITY_BUILD OFF COMPILE_WARNING_AS_ERROR OFF)
target_compile_options(mutated_oracle PRIVATE -O0 -w)
target_link_libraries(mutated_oracle PRIVATE oracle_objects)

add_test(NAME oracle_mutants_build COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target mutated_oracle -j 1)
hindsight_python_command(oracle_mutants mutants.py run $<TARGET_FILE:mutated_oracle>)
set_tests_properties(oracle_mutants_build PROPERTIES FIXTURES_SETUP mutated_oracle)
set_tests_properties(oracle_mutants PROPERTIES FIXTURES_REQUIRED mutated_oracle)
