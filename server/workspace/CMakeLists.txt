find_package(Boost 1.75 REQUIRED)
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)

hindsight_layer(workspace USES bytecode spec engine LIBRARIES Boost::headers)
# toml++ is compiled in: one shared library fewer to load at start-up and to install.
target_include_directories(hindsight_workspace SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
