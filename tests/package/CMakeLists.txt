# A project that depends on the library, built by .ci/package. It fetches the git repository in
# DISPERSE_URL, or else finds the installed package.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C CXX)

if(DISPERSE_URL)
  include(FetchContent)
  FetchContent_Declare(disperse GIT_REPOSITORY ${DISPERSE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(disperse)

  get_property(folders DIRECTORY ${disperse_SOURCE_DIR} PROPERTY SUBDIRECTORIES)
  get_property(targets DIRECTORY ${disperse_SOURCE_DIR} PROPERTY BUILDSYSTEM_TARGETS)
  if(folders OR NOT targets STREQUAL "disperse")
    message(FATAL_ERROR "Fetching brought more than the library: ${targets} ${folders}")
  endif()
else()
  find_package(disperse ${DISPERSE_VERSION} REQUIRED ${DISPERSE_REQUEST})
endif()

add_executable(consumer_c consumer.c)
add_executable(consumer_cpp consumer.cpp)
target_link_libraries(consumer_c PRIVATE disperse::disperse)
target_link_libraries(consumer_cpp PRIVATE disperse::disperse)
