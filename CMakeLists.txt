cmake_minimum_required(VERSION 3.18)

file(STRINGS include/disperse/core.h version_lines REGEX "^#define DISPERSE_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)
project(disperse VERSION ${version} LANGUAGES C
        DESCRIPTION "Placing things far apart, packing them and covering them")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(DISPERSE_BUILD_TOOLS "Build the command and the examples" ${top_level})
option(DISPERSE_BUILD_TESTS "Build the tests, when cmocka is found" ${top_level})
option(DISPERSE_BUILD_BENCH "Build the benchmarks and table generators" OFF)
option(DISPERSE_INSTALL "Add the install rules" ${top_level})
option(DISPERSE_WERROR "Treat warnings as errors" OFF)
option(DISPERSE_INVARIANTS "Abort when an internal invariant fails; for testing only" OFF)

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
# Fused multiply-adds would make results depend on the optimiser, and a parent project's fast math
# would void the bounds. Nothing reads errno after libm.
add_compile_options(-ffp-contract=off -fno-fast-math -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes $<$<BOOL:${DISPERSE_WERROR}>:-Werror>)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
function(add_disperse_library name invariants)
  add_library(${name} STATIC ${library_sources})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${name} PRIVATE $<$<C_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_compile_definitions(${name} PRIVATE $<$<BOOL:${invariants}>:DISPERSE_INVARIANTS>)
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                     PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name} PUBLIC m)
endfunction()
add_disperse_library(disperse ${DISPERSE_INVARIANTS})
add_library(disperse::disperse ALIAS disperse)

if(DISPERSE_BUILD_TOOLS)
  add_subdirectory(tools/cli)
  add_subdirectory(examples)
endif()

if(DISPERSE_INSTALL)
  add_subdirectory(tools/package)
endif()

if(DISPERSE_BUILD_BENCH AND DISPERSE_BUILD_TOOLS)
  add_subdirectory(tools/bench)
  add_subdirectory(tools/layouts)
  add_subdirectory(tools/prefix)
endif()

if(DISPERSE_BUILD_TESTS)
  find_path(CMOCKA_INCLUDE_DIR cmocka.h)
  find_library(CMOCKA_LIBRARY cmocka)
  if(CMOCKA_INCLUDE_DIR AND CMOCKA_LIBRARY)
    enable_testing()
    add_subdirectory(tests)
  else()
    message(STATUS "cmocka was not found, so tests are off; tools/test sets it up")
  endif()
endif()
