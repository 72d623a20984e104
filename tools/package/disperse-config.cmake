# The package is one library, and has no components.
foreach(disperse_component IN LISTS disperse_FIND_COMPONENTS)
  set(disperse_${disperse_component}_FOUND FALSE)
  if(disperse_FIND_REQUIRED_${disperse_component})
    set(disperse_FOUND FALSE)
    set(disperse_NOT_FOUND_MESSAGE "disperse has no component \"${disperse_component}\"")
    return()
  endif()
endforeach()

include("${CMAKE_CURRENT_LIST_DIR}/disperse-targets.cmake")
