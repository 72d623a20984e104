/* Small dense linear programs: few variables, any number of constraints. */
#ifndef DISPERSE_DOMAIN_POLYTOPE_LINEAR_PROGRAM_H
#define DISPERSE_DOMAIN_POLYTOPE_LINEAR_PROGRAM_H

#include "core/budget.h"
#include "disperse/domain.h"

#define DISPERSE_MAX_VARIABLES (DISPERSE_DOMAIN_MAX_DIMENSION + 1)

typedef struct disperse_linear_program {
    size_t variables, count;
    const double *rows;   /* each is a normal of about unit length, then b, for normal . x <= b */
    disperse_budget work; /* multiplications, shared by successive calls */
} disperse_linear_program;

/* Moves the feasible `point` to where its coordinate `axis`, times `sign`, is largest. May be
 * DISPERSE_UNBOUNDED_DOMAIN or DISPERSE_WORK_LIMIT. */
disperse_status disperse_linear_maximise(disperse_linear_program *program,
                                         const disperse_allocator *allocator, size_t axis,
                                         double sign, double *point);

#endif
