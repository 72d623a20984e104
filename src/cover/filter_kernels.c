#include "cover/filter_kernels.h"

#include "core/bitset.h"
#include "core/specialise.h"

#include <string.h>

/* Sets the query's squares to those `before` plus this stage's. True if any is within its limit. */
typedef bool stage_adder(const cover_panel_stage *balls, const cover_sketch_stage *sketch,
                         const uint32_t *before, cover_query *query);

/* A stage of the panel serves all the queries in a row, and no branch depends on one of them. */
static DISPERSE_SPECIALISED uint64_t sift(stage_adder *add_stage, const cover_panel_stage *panel,
                                          size_t stages, cover_query *queries, uint64_t near) {
    static const uint32_t zeros[COVER_PANEL] = {0};
    for (size_t stage = 0; stage < stages && near != 0; stage++) {
        for (uint64_t left = near; left != 0; left &= left - 1) {
            const size_t at = disperse_lowest_bit(left);
            cover_query *query = &queries[at];
            const uint32_t *before = stage > 0 ? query->squares : zeros;
            near ^= (uint64_t)!add_stage(&panel[stage], &query->sketch[stage], before, query) << at;
        }
    }
    return near;
}

static inline bool add_portably(const cover_panel_stage *balls, const cover_sketch_stage *sketch,
                                const uint32_t *before, cover_query *query) {
    uint32_t dots[COVER_PANEL] = {0};
    for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
        for (size_t lane = 0; lane < COVER_PANEL; lane++) {
            dots[lane] += (uint32_t)(balls->steps[pair][lane][0] * sketch->steps[2 * pair] +
                                     balls->steps[pair][lane][1] * sketch->steps[2 * pair + 1]);
        }
    }
    unsigned within = 0;
    for (size_t lane = 0; lane < COVER_PANEL; lane++) {
        query->squares[lane] = before[lane] + sketch->norm + balls->norms[lane] - 2 * dots[lane];
        within += query->squares[lane] <= query->limit;
    }
    return within > 0;
}

static uint64_t sift_portably(const cover_panel_stage *restrict panel, size_t stages,
                              cover_query *restrict queries, uint64_t near) {
    return sift(add_portably, panel, stages, queries, near);
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define VNNI __attribute__((target("avx512f,avx512vnni")))

static inline int32_t pair_of(const cover_sketch_stage *sketch, size_t pair) {
    int32_t both = 0;
    memcpy(&both, sketch->steps + 2 * pair, sizeof both);
    return both;
}

AVX2 static inline bool add_avx2(const cover_panel_stage *balls, const cover_sketch_stage *sketch,
                                 const uint32_t *before, cover_query *query) {
    __m256i dots[2] = {0}; /* a register takes half of the lanes */
#pragma GCC unroll 2
    for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
        const __m256i both = _mm256_set1_epi32(pair_of(sketch, pair));
        const __m256i *steps = (const void *)balls->steps[pair];
        dots[0] = _mm256_add_epi32(dots[0], _mm256_madd_epi16(_mm256_loadu_si256(steps), both));
        dots[1] = _mm256_add_epi32(dots[1], _mm256_madd_epi16(_mm256_loadu_si256(steps + 1), both));
    }
    int within = 0;
    for (size_t half = 0, lane = 0; half < 2; half++, lane += COVER_PANEL / 2) {
        __m256i sum = _mm256_set1_epi32((int32_t)sketch->norm);
        sum = _mm256_add_epi32(sum, _mm256_loadu_si256((const void *)&balls->norms[lane]));
        sum = _mm256_add_epi32(sum, _mm256_loadu_si256((const void *)&before[lane]));
        sum = _mm256_sub_epi32(sum, _mm256_add_epi32(dots[half], dots[half]));
        _mm256_storeu_si256((void *)&query->squares[lane], sum);
        const __m256i least = _mm256_min_epu32(sum, _mm256_set1_epi32((int32_t)query->limit));
        within |= _mm256_movemask_epi8(_mm256_cmpeq_epi32(least, sum));
    }
    return within != 0;
}

AVX2 static uint64_t sift_avx2(const cover_panel_stage *restrict panel, size_t stages,
                               cover_query *restrict queries, uint64_t near) {
    return sift(add_avx2, panel, stages, queries, near);
}

VNNI static inline bool add_vnni(const cover_panel_stage *balls, const cover_sketch_stage *sketch,
                                 const uint32_t *before, cover_query *query) {
    __m512i dots[2] = {0}; /* taken in turn, so that their additions overlap */
#pragma GCC unroll 16
    for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
        dots[pair % 2] = _mm512_dpwssd_epi32(dots[pair % 2], _mm512_loadu_si512(balls->steps[pair]),
                                             _mm512_set1_epi32(pair_of(sketch, pair)));
    }
    __m512i sum = _mm512_set1_epi32((int32_t)sketch->norm);
    sum = _mm512_add_epi32(sum, _mm512_loadu_si512(balls->norms));
    sum = _mm512_add_epi32(sum, _mm512_loadu_si512(before));
    sum = _mm512_sub_epi32(sum, _mm512_slli_epi32(_mm512_add_epi32(dots[0], dots[1]), 1));
    _mm512_storeu_si512(query->squares, sum);
    return _mm512_cmple_epu32_mask(sum, _mm512_set1_epi32((int32_t)query->limit)) != 0;
}

VNNI static uint64_t sift_vnni(const cover_panel_stage *restrict panel, size_t stages,
                               cover_query *restrict queries, uint64_t near) {
    return sift(add_vnni, panel, stages, queries, near);
}
#endif

cover_kernel *disperse_cover_kernel(size_t rank) {
#ifdef AVX2
    if (rank == 1 && __builtin_cpu_supports("avx2")) {
        return sift_avx2;
    }
    if (rank == 2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vnni")) {
        return sift_vnni;
    }
#endif
    return rank == 0 ? sift_portably : NULL;
}
