# What `cmake --install` and `cpack` deliver. The prefix can be chosen at install time, and only
# disperse.pc holds it.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS disperse EXPORT disperse INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/disperse TYPE INCLUDE FILES_MATCHING PATTERN *.h)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)

# No release breaks the callers of an earlier one.
write_basic_package_version_file(disperse-config-version.cmake COMPATIBILITY AnyNewerVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/disperse)
install(EXPORT disperse NAMESPACE disperse:: FILE disperse-targets.cmake
        DESTINATION ${package_folder})
install(FILES disperse-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/disperse-config-version.cmake
        DESTINATION ${package_folder})

configure_file(write_pc.cmake.in write_pc.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/write_pc.cmake)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/disperse.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET disperse_cli)
  install(TARGETS disperse_cli)
  if(CMAKE_CROSSCOMPILING)
    message(STATUS "The man page is made by running the command, so a cross build has none")
  else()
    set(script ${CMAKE_CURRENT_SOURCE_DIR}/man_page.cmake)
    add_custom_command(OUTPUT disperse.1 DEPENDS disperse_cli ${script} disperse.1.in VERBATIM
                       COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:disperse_cli>
                               -DVERSION=${PROJECT_VERSION} -DOUTPUT=disperse.1 -P ${script})
    add_custom_target(disperse_man_page ALL DEPENDS disperse.1)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/disperse.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endif()

# A parent project has its own packages.
if(top_level)
  set(CPACK_GENERATOR TGZ)
  find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_FILE_NAME
      disperse-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_PACKAGE_CONTACT "The libdisperse authors" CACHE STRING "Maintainer of the .deb")
  set(CPACK_PACKAGE_DESCRIPTION "A static C library with its headers, and a command.
Every answer comes with a proven bound on how far from optimal it is.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/node_modules/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
  include(CPack)
endif()
