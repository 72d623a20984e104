#include "cover/filter_kernels.h"

#include "core/specialise.h"

#include <string.h>

static inline bool goes_on(unsigned near, size_t rows) {
    const unsigned near_rows = (near & 1) + (near >> 1 & 1) + (near >> 2 & 1) + (near >> 3);
    _Static_assert(COVER_TILE == 4, "a bit for each row");
    return near_rows > rows / 2;
}

static unsigned measure_portably(cover_tile *tile) {
    if (tile->done == 0) {
        memset(tile->dots, 0, tile->rows * sizeof *tile->dots);
    }
    unsigned near = 0;
    do {
        const cover_panel_stage *panel = &tile->panel[tile->done];
        near = 0;
        for (size_t row = 0; row < tile->rows; row++) {
            const cover_sketch_stage *query = &tile->sketches[row * tile->stages + tile->done];
            uint32_t *dots = tile->dots[row];
            for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
                for (size_t lane = 0; lane < COVER_PANEL; lane++) {
                    dots[lane] +=
                        (uint32_t)(panel->steps[pair][lane][0] * query->steps[2 * pair] +
                                   panel->steps[pair][lane][1] * query->steps[2 * pair + 1]);
                }
            }
            for (size_t lane = 0; lane < COVER_PANEL; lane++) {
                near |=
                    (unsigned)(cover_square_of(query, panel, lane, dots[lane]) <= tile->limits[row])
                    << row;
            }
        }
    } while (++tile->done < tile->stages && goes_on(near, tile->rows));
    return near;
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define VNNI __attribute__((target("avx512f,avx512vnni")))

enum { HALF = COVER_PANEL / 2 }; /* the lanes of an AVX2 register */

static inline int32_t pair_of(const cover_sketch_stage *query, size_t pair) {
    int32_t both = 0;
    memcpy(&both, query->steps + 2 * pair, sizeof both);
    return both;
}

AVX2 static DISPERSE_SPECIALISED unsigned measure_rows_avx2(cover_tile *tile, size_t rows) {
    const size_t stages = tile->stages;
    size_t stage = tile->done;
    __m256i dots[2 * COVER_TILE]; /* each row's two halves */
#pragma GCC unroll 8
    for (size_t i = 0; i < 2 * rows; i++) {
        dots[i] = stage > 0 ? _mm256_loadu_si256((const void *)&tile->dots[i / 2][i % 2 * HALF])
                            : _mm256_setzero_si256();
    }
    unsigned near = 0;
    do {
        const cover_panel_stage *panel = &tile->panel[stage];
        const cover_sketch_stage *queries = tile->sketches + stage;
#pragma GCC unroll 2
        for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
#pragma GCC unroll 8
            for (size_t i = 0; i < 2 * rows; i++) {
                const __m256i balls =
                    _mm256_loadu_si256((const void *)panel->steps[pair][i % 2 * HALF]);
                const __m256i query = _mm256_set1_epi32(pair_of(queries + i / 2 * stages, pair));
                dots[i] = _mm256_add_epi32(dots[i], _mm256_madd_epi16(balls, query));
            }
        }
        near = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < 2 * rows; i++) {
            const __m256i norms =
                _mm256_add_epi32(_mm256_loadu_si256((const void *)&panel->norms[i % 2 * HALF]),
                                 _mm256_set1_epi32((int32_t)queries[i / 2 * stages].norm));
            const __m256i squares = _mm256_sub_epi32(norms, _mm256_add_epi32(dots[i], dots[i]));
            const __m256i limit = _mm256_set1_epi32((int32_t)tile->limits[i / 2]);
            const __m256i within = _mm256_cmpeq_epi32(_mm256_min_epu32(squares, limit), squares);
            near |= (unsigned)(_mm256_movemask_epi8(within) != 0) << i / 2;
        }
    } while (++stage < stages && goes_on(near, rows));
#pragma GCC unroll 8
    for (size_t i = 0; i < 2 * rows; i++) {
        _mm256_storeu_si256((void *)&tile->dots[i / 2][i % 2 * HALF], dots[i]);
    }
    tile->done = stage;
    return near;
}

AVX2 static unsigned measure_avx2(cover_tile *tile) {
    return tile->rows == 1 ? measure_rows_avx2(tile, 1) : measure_rows_avx2(tile, COVER_TILE);
}

VNNI static DISPERSE_SPECIALISED unsigned measure_rows_vnni(cover_tile *tile, size_t rows) {
    const size_t stages = tile->stages;
    size_t stage = tile->done;
    /* A row's pairs go to several sums in turn, so that their additions overlap. */
    const size_t turns = rows == 1 ? 4 : 2;
    __m512i dots[COVER_TILE];
#pragma GCC unroll 4
    for (size_t row = 0; row < rows; row++) {
        dots[row] = stage > 0 ? _mm512_loadu_si512(tile->dots[row]) : _mm512_setzero_si512();
    }
    unsigned near = 0;
    do {
        const cover_panel_stage *panel = &tile->panel[stage];
        const cover_sketch_stage *queries = tile->sketches + stage;
        __m512i sums[2 * COVER_TILE] = {0};
#pragma GCC unroll 16
        for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
#pragma GCC unroll 4
            for (size_t row = 0; row < rows; row++) {
                __m512i *sum = &sums[row * turns + pair % turns];
                *sum =
                    _mm512_dpwssd_epi32(*sum, _mm512_loadu_si512(panel->steps[pair]),
                                        _mm512_set1_epi32(pair_of(queries + row * stages, pair)));
            }
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < turns * rows; i++) {
            dots[i / turns] = _mm512_add_epi32(dots[i / turns], sums[i]);
        }
        near = 0;
#pragma GCC unroll 4
        for (size_t row = 0; row < rows; row++) {
            const __m512i norms =
                _mm512_add_epi32(_mm512_loadu_si512(panel->norms),
                                 _mm512_set1_epi32((int32_t)queries[row * stages].norm));
            const __m512i squares = _mm512_sub_epi32(norms, _mm512_add_epi32(dots[row], dots[row]));
            const __m512i limit = _mm512_set1_epi32((int32_t)tile->limits[row]);
            near |= (unsigned)(_mm512_cmple_epu32_mask(squares, limit) != 0) << row;
        }
    } while (++stage < stages && goes_on(near, rows));
#pragma GCC unroll 4
    for (size_t row = 0; row < rows; row++) {
        _mm512_storeu_si512(tile->dots[row], dots[row]);
    }
    tile->done = stage;
    return near;
}

VNNI static unsigned measure_vnni(cover_tile *tile) {
    return tile->rows == 1 ? measure_rows_vnni(tile, 1) : measure_rows_vnni(tile, COVER_TILE);
}
#endif

cover_kernel *disperse_cover_kernel(size_t rank) {
#ifdef AVX2
    if (rank == 1 && __builtin_cpu_supports("avx2")) {
        return measure_avx2;
    }
    if (rank == 2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vnni")) {
        return measure_vnni;
    }
#endif
    return rank == 0 ? measure_portably : NULL;
}
