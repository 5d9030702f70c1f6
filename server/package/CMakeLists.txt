# What `cmake --install` and CPack deliver. The component `bundled`, which only packages have, adds the shared libraries.
set(library_folder lib/hindsight)
set(doc_folder share/doc/hindsight)

install(TARGETS hindsight DESTINATION bin COMPONENT program)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${doc_folder} COMPONENT program)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/specs DESTINATION ${doc_folder} COMPONENT program)
install(FILES framework-index.txt DESTINATION ${doc_folder}/licenses COMPONENT program)

if(WIN32)
  include(windows/bundle.cmake)
  set(CPACK_GENERATOR ZIP)
elseif(LINUX)
  # An RPATH, unlike a RUNPATH, also serves the libraries that the bundled ones need.
  set_target_properties(hindsight PROPERTIES INSTALL_RPATH $ORIGIN/../${library_folder})
  target_link_options(hindsight PRIVATE LINKER:--disable-new-dtags)

  install(CODE "
    set(program [[$<TARGET_FILE:hindsight>]])
    set(library_folder \"\${CMAKE_INSTALL_PREFIX}/${library_folder}\")
    set(license_folder \"\${CMAKE_INSTALL_PREFIX}/${doc_folder}/licenses\")
    include([[${CMAKE_CURRENT_SOURCE_DIR}/bundle.cmake]])"
    COMPONENT bundled EXCLUDE_FROM_ALL)
  set(CPACK_GENERATOR TGZ DEB)
endif()

string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} hindsight program / ${PROJECT_BINARY_DIR} hindsight bundled /)
set(CPACK_PACKAGE_FILE_NAME hindsight-${PROJECT_VERSION}-${system}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The Hindsight project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Verifier for the callback order of Android apps")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36), libstdc++6 (>= 12), libgcc-s1")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Proves that a line of an app cannot fail in any order of callbacks that the\nframework allows, or shows the order in which it does.")
include(CPack)
