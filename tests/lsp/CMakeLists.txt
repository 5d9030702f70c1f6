hindsight_test(board USES workspace)
hindsight_python_test(lsp)
set_property(TEST lsp APPEND PROPERTY ENVIRONMENT
  "TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/thread_sanitizer.supp'")
