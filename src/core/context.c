#include "core/context.h"

#include "core/numbers.h"
#include "core/report.h"

/* About a millisecond. */
enum { WORK_BETWEEN_UPDATES = 300000 };

disperse_context disperse_context_make(const disperse_allocator *allocator,
                                       const disperse_progress *progress, uint64_t seed) {
    return (disperse_context){.allocator = allocator,
                              .progress = progress,
                              .random = {seed},
                              .budget = disperse_budget_of(INFINITY),
                              .stage.length = 1};
}

void disperse_context_begin(disperse_context *context, double done, double work) {
    context->stage.from = context->stage.to;
    context->stage.to = disperse_max(done, context->stage.to);
    context->stage.start = context->budget.spent;
    context->stage.length = disperse_max(work, 1);
}

disperse_status disperse_context_spend(disperse_context *context, uint64_t work) {
    disperse_budget_spend(&context->budget, work);
    if (context->budget.spent < context->next_update) {
        return DISPERSE_OK;
    }
    context->next_update = context->budget.spent + WORK_BETWEEN_UPDATES;
    const double share =
        (double)(context->budget.spent - context->stage.start) / context->stage.length;
    const double done = context->stage.from + share * (context->stage.to - context->stage.from);
    return disperse_progress_continue(context->progress, disperse_min(done, context->stage.to))
               ? DISPERSE_OK
               : DISPERSE_CANCELLED;
}

/* Few passes lie below 1, since the default pays for them all. */
double disperse_effort_after(double effort_so_far) {
    return effort_so_far < 1 ? disperse_max(4 * effort_so_far, 1.0 / 64)
                             : ceil(1.5 * effort_so_far);
}

double disperse_effort_rounded(double effort) {
    double total = disperse_effort_after(0);
    while (total < effort) {
        total = disperse_effort_after(total);
    }
    return total;
}
