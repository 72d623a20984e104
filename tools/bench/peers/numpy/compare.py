"""Usage: compare.py LIBRARY

Drops near duplicates from 20,000 unit vectors, by disperse_cover_add_many and by float32 matrix
products on one core. The vectors lie in 100 topics, their spectrum falls, and a quarter of them
are noisy copies. Between unit vectors, a cosine distance R is an L2 distance of sqrt(2 R).
"""
import ctypes
import sys
import time

import numpy as np

COUNT, BATCH, L2, COSINE = 20000, 256, 0, 2
library = ctypes.CDLL(sys.argv[1])
library.disperse_cover_count.restype = ctypes.c_size_t


def make_vectors(dimension):
    random = np.random.default_rng(1)
    weights = np.cbrt(1 / np.arange(1, dimension + 1))
    weights /= np.linalg.norm(weights)
    topics = random.standard_normal((100, dimension))
    vectors = topics[random.integers(100, size=COUNT)] + random.standard_normal((COUNT, dimension))
    copies = COUNT // 4
    vectors[:copies] = vectors[-copies:] + 0.4 * random.standard_normal((copies, dimension))
    rotation = np.linalg.qr(random.standard_normal((dimension, dimension)))[0]
    vectors = (random.permutation(vectors) * weights) @ rotation
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def by_library(vectors, radius, metric):
    options = (ctypes.c_int * 64)(0, metric)  # algorithm, metric, and zeros for the rest
    cover = ctypes.c_void_p()
    size = ctypes.c_size_t
    failed = library.disperse_cover_create(size(vectors.shape[1]), ctypes.c_double(radius), options,
                                           ctypes.byref(cover))
    if failed or library.disperse_cover_add_many(cover, size(COUNT), vectors.ctypes, None, None, None):
        sys.exit("the library refused the vectors")
    balls = library.disperse_cover_count(cover)
    library.disperse_cover_destroy(cover)
    return balls


def by_products(vectors, radius):
    centres, balls = np.empty_like(vectors), 0
    for batch in np.split(vectors, range(BATCH, COUNT, BATCH)):
        if balls > 0:
            batch = batch[(batch @ centres[:balls].T).max(axis=1) < 1 - radius]
        holds = np.tril(batch @ batch.T >= 1 - radius, -1)
        opens = ~holds.any(axis=1)
        for row in np.flatnonzero(~opens):
            opens[row] = not (holds[row] & opens).any()
        centres[balls:balls + opens.sum()] = batch[opens]
        balls += opens.sum()
    return balls


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


print("| Dimensions | R | Balls | Balls by BLAS | Cosine, s | L2, s | BLAS, s | Faster, cosine / L2 |")
print("|--:|--:|--:|--:|--:|--:|--:|--:|")
for dimension, radius in (32, 0.1), (128, 0.1), (384, 0.1), (384, 0.3), (768, 0.1), (1024, 0.1):
    vectors = make_vectors(dimension)
    balls, cosine = timed(by_library, vectors, radius, COSINE)
    _, l2 = timed(by_library, vectors, (2 * radius) ** 0.5, L2)
    theirs, blas = timed(by_products, vectors.astype(np.float32), radius)
    print(f"| {dimension} | {radius} | {balls} | {theirs} | {cosine:.2f} | {l2:.2f} | {blas:.2f} "
          f"| ×{blas / cosine:.1f} / ×{blas / l2:.1f} |", flush=True)
