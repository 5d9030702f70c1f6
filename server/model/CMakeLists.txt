find_package(Boost 1.81 REQUIRED)

hindsight_layer(model USES logic program LIBRARIES Boost::headers)
