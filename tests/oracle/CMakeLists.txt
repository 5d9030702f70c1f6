find_package(CLI11 REQUIRED)

# The property tests of the logic draw their rules from here too.
set(rule_sources rule_generator.cpp trait_generator.cpp rule_lowering.cpp)
add_library(oracle_rules STATIC ${rule_sources})
target_include_directories(oracle_rules PUBLIC ..)
target_link_libraries(oracle_rules PUBLIC hindsight_logic hindsight_program)

# Unlike the unit tests, this spends its time running, so it keeps the build type's optimisation.
file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${rule_sources})
add_executable(oracle ${sources})
target_link_libraries(oracle PRIVATE oracle_rules hindsight_engine CLI11::CLI11)

add_test(NAME oracle COMMAND oracle --count 2000 --check-mix)
add_test(NAME oracle_certificates COMMAND oracle --seed 1000001 --count 300 --certify)
add_test(NAME oracle_smt COMMAND oracle --seed 2000001 --count 200 --smt)
add_test(NAME oracle_callback_before_construction COMMAND oracle --seed 56171 --count 1)
