# Every fuzz_NAME.c is a target, and the test fuzz.NAME replays corpus/NAME through it. The helpers
# in tests/NAME, such as the verifier, are linked in. README.md says how to run libFuzzer.

add_library(fuzz_support STATIC fuzz.c reading.c)
target_link_libraries(fuzz_support PUBLIC test_support cli_parts)
if(NOT DISPERSE_FUZZ)
  target_sources(fuzz_support PRIVATE replay.c)
endif()

file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS targets)
  string(REGEX REPLACE ".*/fuzz_(.*)\\.c$" "\\1" name ${source})
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE $<TARGET_NAME_IF_EXISTS:${name}_helpers> fuzz_support)
  if(DISPERSE_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_test(NAME fuzz.${name} COMMAND fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
    if(name IN_LIST library_folders)
      add_flushed_test(fuzz.${name} fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
    endif()
  endif()
endforeach()
