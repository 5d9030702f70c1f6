find_package(Boost 1.81 REQUIRED)

hindsight_layer(logic USES support)
target_link_libraries(hindsight_logic PUBLIC Boost::headers)
