/* A growing index of bodies, for asking which of them a body would meet at some place. It has a
 * kd-tree for each class of sizes, so a few giants do not slow the searches among specks. */
#ifndef DISPERSE_RELAX_BODY_INDEX_H
#define DISPERSE_RELAX_BODY_INDEX_H

#include "core/context.h"
#include "core/kdtree.h"
#include "relax/bodies.h"

enum { DISPERSE_SIZE_CLASSES = 16 };

typedef struct disperse_size_class {
    disperse_kdtree tree;
    uint32_t *members;
    size_t capacity;
    double widest;
} disperse_size_class;

typedef struct disperse_body_index {
    const disperse_bodies *bodies;
    disperse_context *context;
    double largest;
    disperse_size_class classes[DISPERSE_SIZE_CLASSES];
} disperse_body_index;

/* An empty index. Both pointers must outlive it. */
disperse_body_index disperse_body_index_make(const disperse_bodies *bodies,
                                             disperse_context *context);
void disperse_body_index_free(disperse_body_index *index);

/* From 0, for the largest bodies. */
size_t disperse_body_index_class(const disperse_body_index *index, size_t body);

/* Lists a body at its point. One that has moved is added again. False when memory runs out. */
bool disperse_body_index_add(disperse_body_index *index, size_t body);

/* Gets the scale at which the two would just touch, and returns false to end the search. */
typedef bool disperse_body_visitor(void *context, size_t other, double room);

/* Visits the other bodies that `body` would overlap at `place` and `scale`, which may be infinite.
 * Returns the one that ended the search, which without a visitor is the first, or DISPERSE_NONE. */
size_t disperse_body_index_meet(const disperse_body_index *index, size_t body, const double *place,
                                double scale, disperse_body_visitor *visit, void *context);

/* Finds the pair of the bodies with the least room, as disperse_bodies_room gives it. Where that is
 * infinite, its indices are DISPERSE_NONE. It is quickest when that is about their scale, or less.
 * False when memory runs out. */
bool disperse_tightest_pair(const disperse_bodies *bodies, disperse_context *context,
                            disperse_pair *tightest);

#endif
