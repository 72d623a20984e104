# Everything but main.c is a library, so that tests and fuzzers can link it.

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM cli_sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(cli_parts STATIC ${cli_sources})
target_include_directories(cli_parts PUBLIC .)
target_compile_definitions(cli_parts PUBLIC _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64
                                     PRIVATE _DEFAULT_SOURCE) # for madvise
target_link_libraries(cli_parts PUBLIC disperse::disperse)

add_executable(disperse_cli main.c)
target_link_libraries(disperse_cli PRIVATE cli_parts)
set_target_properties(disperse_cli PROPERTIES OUTPUT_NAME disperse
                                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
