add_test_folder(cli cli_parts)
target_compile_definitions(cli_helpers PUBLIC COMMAND_PATH="$<TARGET_FILE:disperse_cli>"
                                              PROJECT_ROOT="${PROJECT_SOURCE_DIR}")
add_dependencies(cli_helpers disperse_cli)
add_test(NAME cli.pairs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/pairs $<TARGET_FILE:disperse_cli>)
