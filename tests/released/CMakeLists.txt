# Every folder is a release, and the test released.FOLDER.

file(GLOB programs CONFIGURE_DEPENDS */program.c)
foreach(source IN LISTS programs)
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(release ${folder} NAME)
  string(MAKE_C_IDENTIFIER released_${release} program)
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE ${tested_library})
  add_test(NAME released.${release}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${folder} $<TARGET_FILE:disperse_cli>
                   $<TARGET_FILE:${program}>)
endforeach()
