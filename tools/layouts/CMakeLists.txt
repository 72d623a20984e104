add_executable(find_layouts find_layouts.c)
target_link_libraries(find_layouts PRIVATE ${math_library})
