find_package(Boost 1.75 REQUIRED)
find_package(tomlplusplus REQUIRED)

hindsight_layer(workspace USES bytecode spec engine LIBRARIES Boost::headers)
# toml++ is compiled in: one shared library fewer to load at start-up and to install.
target_include_directories(hindsight_workspace SYSTEM PRIVATE
  $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
