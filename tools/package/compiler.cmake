# Flags for the compilers that are known to take them, and `math_library`. Others get no flags.
#
# Fused multiply-adds would make results depend on the optimiser, and a parent project's fast math
# would void the bounds.

include(CheckCSourceCompiles)

if(MSVC)
  add_compile_options(/fp:precise /utf-8 $<$<C_COMPILER_ID:Clang>:/clang:-ffp-contract=off>
                      $<$<BOOL:${DISPERSE_WERROR}>:/WX>)
elseif(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang|AppleClang|IntelLLVM)$")
  # Nothing reads errno after libm.
  add_compile_options(-ffp-contract=off -fno-fast-math -fno-math-errno)
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                      -Wmissing-prototypes $<$<BOOL:${DISPERSE_WERROR}>:-Werror>)
  if(MINGW) # its isfinite and isnan hold a branch for float, which warns on every double
    add_compile_options(-Wno-float-conversion)
  endif()

  # The x87 unit keeps extra digits for as long as a value stays in a register, so that a number
  # can differ from its own copy.
  check_c_source_compiles("int main(void) { return __i386__; }" DISPERSE_IS_X86_32)
  if(DISPERSE_IS_X86_32)
    add_compile_options(-msse2 -mfpmath=sse)
  endif()
endif()

# Some systems keep the mathematical functions in libc, and have no libm.
function(find_math_library)
  set(CMAKE_REQUIRED_LIBRARIES m)
  check_c_source_compiles("int main(void) { return 0; }" DISPERSE_HAS_LIBM)
endfunction()
find_math_library()
set(math_library "")
if(DISPERSE_HAS_LIBM AND NOT MSVC)
  set(math_library m)
endif()
