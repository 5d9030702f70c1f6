add_library(hindsight_options INTERFACE)
target_include_directories(hindsight_options INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(hindsight_options INTERFACE -Wall -Wextra -Wno-missing-field-initializers)
# GCC 12 warns falsely inside std::string and std::optional when it optimises.
target_compile_options(hindsight_options INTERFACE
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
# In a unity build every source is an included file, in which GCC objects to members of file-local types.
target_compile_options(hindsight_options INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_link_libraries(hindsight_options INTERFACE Threads::Threads fmt::fmt)

# hindsight_layer(NAME [USES layer...] [LIBRARIES target...] [WITHOUT folder]): the library of this folder's sources.
function(hindsight_layer name)
  cmake_parse_arguments(ARG "" "WITHOUT" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(ARG_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "/${ARG_WITHOUT}/")
  endif()
  list(TRANSFORM ARG_USES PREPEND hindsight_)
  add_library(hindsight_${name} STATIC ${sources})
  target_link_libraries(hindsight_${name} PUBLIC hindsight_options ${ARG_USES} PRIVATE ${ARG_LIBRARIES})
endfunction()

# A layer may use only those before it.
foreach(layer support logic smt program bytecode spec model engine workspace report lsp cli)
  add_subdirectory(${layer})
endforeach()

add_subdirectory(recorder)
add_subdirectory(package)
