# Run at install time, on Debian. Copies into `library_folder` the shared libraries that `program` needs, but for the C
# and C++ runtimes, and into `license_folder` the notices of those and of the libraries that are compiled in.
set(packages libasm-java libboost1.81-dev libcli11-dev libprotozero-dev libtomlplusplus-dev nlohmann-json3-dev)

file(GET_RUNTIME_DEPENDENCIES EXECUTABLES "${program}" RESOLVED_DEPENDENCIES_VAR libraries
  PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(c|m|gcc_s|stdc\\+\\+)\\.so")
foreach(library IN LISTS libraries)
  file(INSTALL "${library}" DESTINATION "${library_folder}" FOLLOW_SYMLINK_CHAIN)
  cmake_path(GET library FILENAME name)
  execute_process(COMMAND dpkg-query --search "*/${name}" OUTPUT_VARIABLE owner COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "^[^:]+" package "${owner}")
  list(APPEND packages ${package})
endforeach()

foreach(package IN LISTS packages)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  file(INSTALL "${notice}" DESTINATION "${license_folder}" RENAME ${package}.txt)
endforeach()
file(INSTALL /usr/share/common-licenses/Apache-2.0 DESTINATION "${license_folder}" RENAME Apache-2.0.txt)
