/* With DISPERSE_TEST_FLUSHED set, a test starts as a host does that was linked with -ffast-math:
 * denormal results become zero, and denormal operands count as zero. */
#include <float.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __SSE2_MATH__
#include <xmmintrin.h>
#endif

enum { SKIPPED = 77 }; /* as tests/CMakeLists.txt tells ctest */

__attribute__((constructor)) static void flush_denormals(void) {
    if (!getenv("DISPERSE_TEST_FLUSHED")) {
        return;
    }
#if defined(__SSE2_MATH__)
    enum { FLUSH_TO_ZERO = 1 << 15, DENORMALS_ARE_ZERO = 1 << 6 };
    _mm_setcsr(_mm_getcsr() | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
#elif defined(__aarch64__)
    enum { FLUSH_TO_ZERO = 1 << 24 };
    uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | FLUSH_TO_ZERO));
#endif
    const volatile double denormal = DBL_TRUE_MIN;
    if (denormal > 0) {
        exit(SKIPPED);
    }
}
