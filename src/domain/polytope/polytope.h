/* What making a polytope calls on. */
#ifndef DISPERSE_DOMAIN_POLYTOPE_POLYTOPE_H
#define DISPERSE_DOMAIN_POLYTOPE_POLYTOPE_H

#include "core/budget.h"
#include "domain/shape.h"

#define DISPERSE_MAX_VARIABLES (DISPERSE_DOMAIN_MAX_DIMENSION + 1)

/* Dense, with few variables and any number of constraints. */
typedef struct disperse_linear_program {
    const disperse_allocator *allocator;
    size_t variables, count;
    const double *rows;   /* each is a normal of about unit length, then b, for normal . x <= b */
    disperse_budget work; /* multiplications, shared by successive calls */
} disperse_linear_program;

/* Moves the feasible `point` to where its coordinate `axis`, times `sign`, is largest. May be
 * DISPERSE_UNBOUNDED_DOMAIN or DISPERSE_WORK_LIMIT. */
disperse_status disperse_linear_maximise(disperse_linear_program *program, size_t axis, double sign,
                                         double *point);

/* Half-planes become a polygon, and so gain its index, outline and bounds. `rows` have unit
 * normals, and bound a region with `centre` inside. */
disperse_status disperse_halfplanes_polygon(size_t count, const double *rows, const double *centre,
                                            disperse_arena *scratch, disperse_domain **domain);

#endif
