#include "pack/offline/job.h"

#include "core/report.h"

double disperse_pack_placed_weight(size_t count, const pack_disc *discs) {
    disperse_sum weight = {0};
    for (size_t i = 0; i < count; i++) {
        disperse_sum_add(&weight, isnan(discs[i].x) ? 0 : discs[i].radius * discs[i].radius);
    }
    return disperse_sum_value(weight);
}

void disperse_pack_offer(pack_job *job) {
    const double size = disperse_pack_enclose(&job->outline, job->count, job->trial);
    if (size < job->size) {
        pack_disc *former = job->best;
        job->best = job->trial;
        job->trial = former;
        job->size = size;
        job->solved = true;
    }
}

bool disperse_pack_is_done(const pack_job *job) {
    const double enough = disperse_max(job->goal, job->least * (1 + 4 * DISPERSE_ROUNDING));
    return job->cancelled || (job->solved && job->size <= enough);
}

bool disperse_pack_goes_on(pack_job *job, double done) {
    disperse_context_begin(&job->context, done, 0);
    job->cancelled =
        job->cancelled || !disperse_progress_continue(job->context.progress, job->context.stage.to);
    return !disperse_pack_is_done(job);
}
