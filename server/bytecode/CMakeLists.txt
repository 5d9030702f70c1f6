pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)
find_package(ZLIB REQUIRED)
find_package(pugixml REQUIRED)
find_path(PROTOZERO_INCLUDE_DIR protozero/pbf_reader.hpp REQUIRED)

hindsight_layer(bytecode USES program LIBRARIES PkgConfig::libzip ZLIB::ZLIB pugixml::pugixml)
target_include_directories(hindsight_bytecode SYSTEM PRIVATE ${PROTOZERO_INCLUDE_DIR})
include(index/index.cmake)
