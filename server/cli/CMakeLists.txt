find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

hindsight_layer(cli USES report lsp model smt LIBRARIES CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(hindsight_cli PRIVATE HINDSIGHT_VERSION="${PROJECT_VERSION}")

add_executable(hindsight main.cpp)
target_link_libraries(hindsight PRIVATE hindsight_cli)
# Searches make and drop millions of small cubes. A sanitizer brings an allocator of its own.
if(LINUX AND NOT HINDSIGHT_SANITIZE)
  pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET jemalloc)
  target_link_libraries(hindsight PRIVATE PkgConfig::jemalloc)
endif()
set_target_properties(hindsight PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
