hindsight_test(rebuild USES workspace LIBRARIES oracle_rules)
target_sources(rebuild_tests PRIVATE
  ../oracle/generator.cpp ../oracle/class_lowering.cpp ../oracle/code_lowering.cpp ../oracle/listing.cpp)
