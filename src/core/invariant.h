/* Assertions on the library's own logic, never on the caller's input. Only test builds define
 * DISPERSE_INVARIANTS; elsewhere the condition is compiled but not run. */
#ifndef DISPERSE_CORE_INVARIANT_H
#define DISPERSE_CORE_INVARIANT_H

#ifdef DISPERSE_INVARIANTS
#undef NDEBUG
#include <assert.h>
#define DISPERSE_ASSERT(condition) assert(condition)
#else
#define DISPERSE_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
