#include "schedule/ascent/contacts.h"

#include "core/budget.h"
#include "core/invariant.h"

/* Keeping a contact costs as much as looking at this many stays. */
enum { GLANCES_A_CONTACT = 8 };

/* Contacts reach this share of the bound, plus 1 / dimension: neighbours multiply with the
 * dimension, so the margin shrinks with it. */
static const double least_reach = 0.9;

typedef struct finder {
    disperse_contacts *contacts;
    const disperse_plan *plan;
    double *reaches; /* slice s is node slice_count + s; node i is the larger of 2i and 2i + 1 */
    disperse_budget glances;
    uint32_t stay;
    double reach;
    disperse_status status;
} finder;

static double greatest_reach(const finder *self, disperse_span span) {
    const size_t slices = self->plan->timeline.slice_count;
    double reach = 0;
    for (size_t low = slices + span.first, high = slices + span.end; low < high;
         low = (low + 1) / 2, high /= 2) {
        reach = disperse_max(reach, (double)(low & 1) * self->reaches[low]);
        reach = disperse_max(reach, (double)(high & 1) * self->reaches[high - 1]);
    }
    return reach;
}

static void consider(void *context, uint32_t other, double distance) {
    finder *self = context;
    disperse_contacts *contacts = self->contacts;
    if (disperse_budget_exhausted(&self->glances)) {
        self->status = DISPERSE_WORK_LIMIT;
    } else if (!DISPERSE_RESERVE(&self->plan->allocator, contacts->items, contacts->capacity,
                                 contacts->count + 1)) {
        self->status = DISPERSE_NO_MEMORY;
    }
    if (self->status != DISPERSE_OK) {
        self->reach = 0;
        return;
    }
    const disperse_span *spans = self->plan->timeline.spans;
    disperse_span shared = spans[self->stay];
    shared.end = spans[other].end < shared.end ? spans[other].end : shared.end;
    DISPERSE_ASSERT(spans[other].first <= shared.first && shared.first < shared.end);
    if (distance < greatest_reach(self, shared)) {
        contacts->items[contacts->count++] = (disperse_contact){{self->stay, other}, shared, 0, 0};
        disperse_budget_spend(&self->glances, GLANCES_A_CONTACT);
    }
    disperse_budget_spend(&self->glances, 1);
}

static void set_reaches(const finder *self) {
    const disperse_plan *plan = self->plan;
    const size_t slices = plan->timeline.slice_count;
    const double margin = least_reach + 1 / (double)plan->domain->given_dimension;
    for (size_t node = 2 * slices - 1; node > 0; node--) {
        self->reaches[node] =
            node >= slices
                ? margin * disperse_domain_distance(
                               plan->domain, plan->bounds[plan->timeline.crowds[node - slices]])
                : disperse_max(self->reaches[2 * node], self->reaches[2 * node + 1]);
    }
}

static void sweep(finder *self, disperse_ranked_tree *tree, const double *positions) {
    const disperse_plan *plan = self->plan;
    for (size_t i = 0; i < 2 * plan->timeline.count && self->status == DISPERSE_OK; i++) {
        const disperse_event event = plan->timeline.events[i];
        if (event.arrives) {
            const double *point = positions + event.stay * tree->base.dimension;
            self->stay = event.stay;
            self->reach = greatest_reach(self, plan->timeline.spans[event.stay]);
            consider(self, event.stay, disperse_plan_room(plan, point));
            disperse_plan_visit(plan, tree, point, &self->reach, consider, self);
        }
        disperse_ranked_tree_set(tree, event.stay, event.arrives ? event.stay : DISPERSE_OFF);
    }
}

disperse_status disperse_contacts_find(disperse_contacts *contacts, const disperse_plan *plan,
                                       const double *positions, size_t limit) {
    const disperse_timeline *timeline = &plan->timeline;
    const disperse_allocator *allocator = &plan->allocator;
    finder self = {.contacts = contacts,
                   .plan = plan,
                   .glances = disperse_budget_of(GLANCES_A_CONTACT * (double)limit)};
    disperse_ranked_tree tree = {0};
    self.reaches = disperse_allocate(allocator, timeline->slice_count, 2 * sizeof *self.reaches);
    contacts->count = 0;
    if (self.reaches && disperse_ranked_tree_build(&tree, allocator, plan->domain->dimension,
                                                   timeline->count, positions)) {
        set_reaches(&self);
        sweep(&self, &tree, positions);
    } else {
        self.status = DISPERSE_NO_MEMORY;
    }
    disperse_ranked_tree_free(&tree, allocator);
    disperse_release(allocator, self.reaches);
    return self.status;
}
