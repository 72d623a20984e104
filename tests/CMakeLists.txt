# Every FOLDER/test_NAME.c is the test FOLDER.NAME. The other C files of its folder, such as the
# verifiers, are linked into it.

option(DISPERSE_FUZZ "Link the fuzz targets with libFuzzer; tests/fuzz/run sets this" OFF)

# The tests always run with the invariants asserted. The shipped library never aborts, so they get
# a twin of it.
set(tested_library disperse)
if(NOT DISPERSE_INVARIANTS)
  set(tested_library disperse_asserting)
  add_disperse_library(${tested_library} ON)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
list(FILTER support_sources EXCLUDE REGEX "/flush\\.c$")
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src ${CMOCKA_INCLUDE_DIR})
target_compile_definitions(test_support PUBLIC PROJECT_VERSION="${PROJECT_VERSION}")
target_link_libraries(test_support PUBLIC ${tested_library} ${CMOCKA_LIBRARY})

# Runs a test again as NAME.flushed, with denormals flushed to zero. The time limit ends a hang.
add_library(test_flush OBJECT support/flush.c)
function(add_flushed_test name program)
  target_link_libraries(${program} PRIVATE test_flush)
  add_test(NAME ${name}.flushed COMMAND ${program} ${ARGN})
  set_tests_properties(${name}.flushed PROPERTIES ENVIRONMENT DISPERSE_TEST_FLUSHED=1
                       SKIP_RETURN_CODE 77 TIMEOUT 300 LABELS flushed)
endfunction()

function(add_test_folder folder)
  file(GLOB programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/test_*.c)
  file(GLOB helpers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  set(libraries test_support ${ARGN})
  if(helpers)
    add_library(${folder}_helpers STATIC ${helpers})
    target_link_libraries(${folder}_helpers PUBLIC ${libraries})
    set(libraries ${folder}_helpers)
  endif()
  foreach(source IN LISTS programs)
    string(REGEX REPLACE ".*/test_(.*)\\.c$" "\\1" name ${source})
    add_executable(test_${folder}_${name} ${source})
    target_link_libraries(test_${folder}_${name} PRIVATE ${libraries})
    add_test(NAME ${folder}.${name} COMMAND test_${folder}_${name})
    if(folder IN_LIST library_folders)
      add_flushed_test(${folder}.${name} test_${folder}_${name})
    endif()
  endforeach()
endfunction()

set(library_folders core domain relax place sites globe schedule intervals cover pack spread denormals)
foreach(folder IN LISTS library_folders)
  add_test_folder(${folder})
endforeach()

find_package(Threads REQUIRED)
add_test_folder(threads Threads::Threads)

if(DISPERSE_BUILD_TOOLS AND NOT DISPERSE_WITHOUT_CMOCKA)
  add_subdirectory(docs)
  add_subdirectory(cli)
  add_subdirectory(fuzz)
  add_subdirectory(released)
endif()
