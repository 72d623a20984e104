/* Unequal symbols move least with the small ones in the middle, which pushing cannot bring about,
 * and no one lattice suits them. */
#include "spread/separate/starts.h"

/* Fewer symbols leave ragged rings and rows, and open quickly when pushed. */
enum { LEAST_PILE = 200 };

/* Where the areas' standard deviation is a smaller share of their mean, a lattice is denser. */
static const double least_variation = 0.15;

/* Centres are a pile when their mean squared distance from the middle is at most this share of the
 * symbols' area. Grading then gains more than keeping their order would. */
static const double widest_pile = 0.01;

typedef struct pile {
    const disperse_spreading *problem;
    const disperse_bodies *form;
    double scale, unit; /* areas are summed in squares of the largest extent, against overflow */
    double middle[DISPERSE_SPREAD_MOST_AXES], area;
    disperse_keyed *members, *scratch;
    size_t count;
} pile;

static double extent_of(const pile *self, size_t at, size_t axis) {
    return self->scale *
           disperse_body_extent(self->form, self->form->shape, self->members[at].index, axis);
}

static void put(const pile *self, size_t at, double x, double y) {
    const size_t symbol = self->members[at].index;
    double *point = self->form->points + self->form->dimension * symbol;
    disperse_spreading_shift(self->problem, self->middle, (const double[2]){x, y}, point);
    disperse_spreading_confine(self->problem, symbol, point);
}

static void sort_by_extent(const pile *self, size_t first, size_t end, size_t axis) {
    for (size_t at = first; at < end; at++) {
        self->members[at].key = extent_of(self, at, axis);
    }
    disperse_sort(self->members + first, end - first, self->scratch);
}

/* Each circle touches the inside of its ring, and has a sector of that to itself. */
static void lay_rings(const pile *self) {
    double inner = 0;
    double angle = 0;
    for (size_t at = 0; at < self->count; at++) {
        const double radius = extent_of(self, at, 0);
        if (radius > 0 && angle + 2 * asin(radius / (inner + radius)) > 2 * DISPERSE_PI) {
            inner += 2 * extent_of(self, at - 1, 0);
            angle = 0;
        }
        const double half = radius > 0 ? asin(radius / (inner + radius)) : 0;
        put(self, at, (inner + radius) * cos(angle + half), (inner + radius) * sin(angle + half));
        angle += 2 * half;
    }
}

/* Rows of about equal heights fill a disk from its middle, each with its narrowest boxes inmost. */
static void lay_rows(const pile *self) {
    double rims[2] = {0, 0}; /* how far the rows reach, up and down */
    for (size_t first = 0, end = 0; first < self->count; first = end) {
        const size_t half = rims[1] < rims[0];
        /* Rows that waste some height overrun the disk, and must not dwindle to single boxes. */
        const double squared = self->area / DISPERSE_PI;
        const double half_chord =
            sqrt(disperse_max(squared - rims[half] * rims[half], squared / 4));
        for (double taken = 0; end < self->count && taken <= half_chord; end++) {
            taken += extent_of(self, end, 0);
        }
        const double height = extent_of(self, end - 1, 1);
        double ends[2] = {0, 0}; /* how far the row reaches, right and left */
        sort_by_extent(self, first, end, 0);
        for (size_t at = first; at < end; at++) {
            const size_t side = ends[1] < ends[0];
            const double width = extent_of(self, at, 0);
            put(self, at, (side ? -1 : 1) * (ends[side] + width),
                (half ? -1 : 1) * (rims[half] + height));
            ends[side] += 2 * width;
        }
        rims[half] += 2 * height;
    }
}

/* Lays out so many symbols from `first` on, if they are a pile that gains by it. */
static bool grade(pile *self, size_t first, size_t count) {
    const size_t dimension = self->form->dimension;
    const double *centres = self->form->anchors + dimension * first;
    const double unit = self->unit;
    double shift[DISPERSE_SPREAD_MOST_AXES] = {0};
    double moment = 0;
    double area = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double own = disperse_body_area(self->form, first + i, unit);
        area += own;
        squares += own * own;
        for (size_t axis = 0; axis < dimension; axis++) {
            const double off = centres[dimension * i + axis] - centres[axis];
            shift[axis] += off / (double)count;
            moment += off * off / (double)count;
        }
        self->members[i].index = first + i;
    }
    self->count = count;
    self->area = area * (unit * self->scale) * (unit * self->scale);
    if (moment - disperse_dot(shift, shift, dimension) > widest_pile * self->area ||
        (double)count * squares <= (1 + least_variation * least_variation) * area * area) {
        return false;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        self->middle[axis] = centres[axis] + shift[axis];
    }
    sort_by_extent(self, 0, count, 1);
    (self->form->shape == DISPERSE_BODIES_BOXES ? lay_rows : lay_rings)(self);
    return true;
}

disperse_status disperse_grade_piles(disperse_spreading *problem, double scale) {
    const size_t count = problem->count;
    if (!problem->form.sizes || problem->form.locked_axes || count < LEAST_PILE) {
        return DISPERSE_OK;
    }
    pile self = {.problem = problem,
                 .form = &problem->form,
                 .scale = scale,
                 .unit = disperse_bodies_largest_size(&problem->form)};
    self.members = disperse_allocate(problem->context.allocator, count, 2 * sizeof *self.members);
    if (!self.members) {
        return DISPERSE_NO_MEMORY;
    }
    self.scratch = self.members + count;
    const double *centres = problem->chart;
    for (size_t first = grade(&self, 0, count) ? count : 0, end = first; first < count;
         first = end) {
        while (end < count &&
               disperse_squared_distance(centres + 2 * first, centres + 2 * end, 2) == 0) {
            end++;
        }
        if (end - first >= LEAST_PILE) {
            grade(&self, first, end - first);
        }
    }
    disperse_release(problem->context.allocator, self.members);
    return DISPERSE_OK;
}
