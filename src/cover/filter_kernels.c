#include "cover/filter_kernels.h"

#include "core/specialise.h"

#include <string.h>

static bool measure_portably(cover_tile *tile) {
    uint32_t dots[COVER_TILE][COVER_PANEL] = {{0}};
    bool is_near = true;
    for (size_t stage = 0; stage < tile->stages && is_near; stage++) {
        const cover_panel_stage *panel = &tile->panel[stage];
        is_near = false;
        for (size_t row = 0; row < tile->rows; row++) {
            const cover_sketch_stage *query = &tile->sketches[row * tile->stages + stage];
            for (size_t pair = 0; pair < COVER_STAGE / 2; pair++) {
                for (size_t lane = 0; lane < COVER_PANEL; lane++) {
                    dots[row][lane] +=
                        (uint32_t)(panel->steps[pair][lane][0] * query->steps[2 * pair] +
                                   panel->steps[pair][lane][1] * query->steps[2 * pair + 1]);
                }
            }
            for (size_t lane = 0; lane < COVER_PANEL; lane++) {
                tile->squares[row][lane] = query->norm + panel->norms[lane] - 2 * dots[row][lane];
                is_near |= tile->squares[row][lane] <= tile->limits[row];
            }
        }
    }
    return is_near;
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

AVX2 static DISPERSE_SPECIALISED bool measure_rows_avx2(cover_tile *tile, size_t rows) {
    const size_t stages = tile->stages;
    __m256i dots[2 * COVER_TILE] = {{0}}; /* each row's two halves */
    for (size_t stage = 0; stage < stages; stage++) {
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
        __m256i near = _mm256_setzero_si256();
#pragma GCC unroll 8
        for (size_t i = 0; i < 2 * rows; i++) {
            const __m256i norms =
                _mm256_add_epi32(_mm256_loadu_si256((const void *)&panel->norms[i % 2 * HALF]),
                                 _mm256_set1_epi32((int32_t)queries[i / 2 * stages].norm));
            const __m256i squares = _mm256_sub_epi32(norms, _mm256_add_epi32(dots[i], dots[i]));
            const __m256i limit = _mm256_set1_epi32((int32_t)tile->limits[i / 2]);
            near = _mm256_or_si256(near,
                                   _mm256_cmpeq_epi32(_mm256_min_epu32(squares, limit), squares));
            _mm256_storeu_si256((void *)&tile->squares[i / 2][i % 2 * HALF], squares);
        }
        if (_mm256_testz_si256(near, near)) {
            return false;
        }
    }
    return true;
}

AVX2 static bool measure_avx2(cover_tile *tile) {
    return tile->rows == 1 ? measure_rows_avx2(tile, 1) : measure_rows_avx2(tile, COVER_TILE);
}

VNNI static DISPERSE_SPECIALISED bool measure_rows_vnni(cover_tile *tile, size_t rows) {
    const size_t stages = tile->stages;
    __m512i dots[2 * COVER_TILE] = {{0}}; /* each row's even and odd pairs, so that they overlap */
    for (size_t stage = 0; stage < stages; stage++) {
        const cover_panel_stage *panel = &tile->panel[stage];
        const cover_sketch_stage *queries = tile->sketches + stage;
#pragma GCC unroll 8
        for (size_t pair = 0; pair < COVER_STAGE / 2; pair += 2) {
#pragma GCC unroll 8
            for (size_t i = 0; i < 2 * rows; i++) {
                dots[i] = _mm512_dpwssd_epi32(
                    dots[i], _mm512_loadu_si512(panel->steps[pair + i % 2]),
                    _mm512_set1_epi32(pair_of(queries + i / 2 * stages, pair + i % 2)));
            }
        }
        unsigned near = 0;
#pragma GCC unroll 4
        for (size_t row = 0; row < rows; row++) {
            const __m512i dot = _mm512_add_epi32(dots[2 * row], dots[2 * row + 1]);
            const __m512i norms =
                _mm512_add_epi32(_mm512_loadu_si512(panel->norms),
                                 _mm512_set1_epi32((int32_t)queries[row * stages].norm));
            const __m512i squares = _mm512_sub_epi32(norms, _mm512_add_epi32(dot, dot));
            near |= _mm512_cmple_epu32_mask(squares, _mm512_set1_epi32((int32_t)tile->limits[row]));
            _mm512_storeu_si512(tile->squares[row], squares);
        }
        if (!near) {
            return false;
        }
    }
    return true;
}

VNNI static bool measure_vnni(cover_tile *tile) {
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
