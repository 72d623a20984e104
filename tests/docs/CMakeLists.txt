foreach(check commands job_table help_examples c_example links)
  add_test(NAME docs.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${check}
                                      $<TARGET_FILE:disperse_cli>)
endforeach()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME example.${name} COMMAND ${name})
endforeach()
