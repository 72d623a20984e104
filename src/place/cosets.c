/* `cosets`: nested grids in a box of many dimensions, taken coset by coset of a chain of
 * binary codes. A word has a bit for each axis. METHOD.md has the distances. */
#include "place/sequence.h"

#include <limits.h>

enum {
    FEWEST_TRIES = 256,       /* in the search for a generator */
    EARLY_WORDS = 1 << 18,    /* compared in that search, while it makes for more tries */
    MOST_EXHAUSTED_AXES = 32, /* with more, the count limit comes before the corners run out */
    FEWEST_INNER_AXES = 9     /* with fewer, a grid that leaves the rim empty soon falls behind */
};

/* Of the longest side to the shortest. All axes are halved together, and past this that was
 * measured to fall behind `sample`. */
static const double most_unlike = 2;

/* A grid's steps an axis, its odd axes, and the point among those. */
typedef struct cursor {
    uint64_t steps, coset, point;
    double distance; /* squared, in steps, from the coset to the earlier ones */
} cursor;

/* Lengths are in units of the first side. */
typedef struct cosets {
    disperse_sequence base;
    uint64_t generators[DISPERSE_DOMAIN_MAX_DIMENSION];
    size_t rank;
    double distance; /* the least squared one between two corners so far */
    uint64_t origin; /* the first corner */
    cursor grid;     /* after the corners */
    double squares[sizeof(uint64_t)][UCHAR_MAX + 1]; /* the squared sides in each byte of a word */
    double smallest;                                 /* clearance so far, in the domain's units */
} cosets;

static unsigned weight_of(uint64_t word) {
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (unsigned)(word * UINT64_C(0x0101010101010101) >> 56);
}

static uint64_t word_at(const cosets *self, uint64_t index) {
    uint64_t word = 0;
    for (size_t i = 0; index > 0; i++, index /= 2) {
        word ^= self->generators[i] * (index % 2);
    }
    return word;
}

static double squared_length(const cosets *self, uint64_t word) {
    double sum = 0;
    for (size_t byte = 0; word > 0; byte++, word >>= CHAR_BIT) {
        sum += self->squares[byte][word & UCHAR_MAX];
    }
    return sum;
}

/* A word's squared distance from a code, and how many words are that near. */
typedef struct remoteness {
    double least;
    uint64_t nearest;
} remoteness;

/* For the code of the first `rank` generators. It returns early once the distance is below `rival`.
 * Gray's order changes one generator a step. */
static remoteness remoteness_of(const cosets *self, uint64_t word, size_t rank, double rival) {
    remoteness found = {squared_length(self, word), 1};
    for (uint64_t i = 1; i >> rank == 0 && found.least >= rival; i++) {
        word ^= self->generators[weight_of(i ^ (i - 1)) - 1];
        const double length = squared_length(self, word);
        found.nearest = length < found.least ? 1 : found.nearest + (length == found.least);
        found.least = disperse_min(length, found.least);
    }
    return found;
}

/* Climbs to a word far from the code. Only the last is of odd weight, since an earlier one would
 * bring neighbouring corners in sooner. */
static void add_generator(cosets *self) {
    const size_t dimension = self->base.domain->dimension;
    uint64_t best = self->rank + 1 == dimension;
    remoteness score = remoteness_of(self, best, self->rank, 0);
    const size_t tries = FEWEST_TRIES + (size_t)((uint64_t)EARLY_WORDS >> self->rank);
    for (size_t i = 0; self->rank + 1 < dimension && (i < tries || score.least == 0); i++) {
        uint64_t word = best;
        for (int flip = 0; flip < 2; flip++) {
            word ^= UINT64_C(1) << disperse_random_below(&self->base.random, dimension);
        }
        const remoteness rival = remoteness_of(self, word, self->rank, score.least);
        if (rival.least > score.least ||
            (rival.least == score.least && rival.nearest <= score.nearest)) {
            best = word;
            score = rival;
        }
    }
    self->generators[self->rank++] = best;
    self->distance = disperse_min(score.least, self->distance);
}

/* Writes corner `index` of the cube whose half side is `radius`, in the unit cube. */
static void put_corner(const cosets *self, uint64_t index, double radius, double *position) {
    const uint64_t word = word_at(self, index) ^ self->origin;
    for (size_t axis = 0; axis < self->base.domain->dimension; axis++) {
        position[axis] = 0.5 + (word >> axis & 1 ? radius : -radius);
    }
}

/* The rows of a Reed-Muller code, heaviest first: row i has the axes whose bits all occur in i. */
static void use_reed_muller(cosets *self) {
    const size_t dimension = self->base.domain->dimension;
    size_t rank = 0;
    for (unsigned bits = weight_of(DISPERSE_DOMAIN_MAX_DIMENSION - 1) + 1; bits-- > 0;) {
        for (uint64_t row = 0; row < dimension; row++) {
            uint64_t word = 0;
            for (uint64_t axis = 0; axis <= row; axis++) {
                word |= (uint64_t)((axis & row) == axis) << axis;
            }
            if (weight_of(row) == bits) {
                self->generators[rank++] = word;
            }
        }
    }
}

/* Writes shares of the sides, and returns the distance to the grid's earlier points. */
static double next_on_grid(cosets *self, double *position) {
    const size_t dimension = self->base.domain->dimension;
    cursor *grid = &self->grid;
    if (grid->steps == 0) {
        use_reed_muller(self);
        *grid = (cursor){.steps = 2, .coset = 1};
    }
    const uint64_t word = word_at(self, grid->coset);
    if (grid->point == 0 && weight_of(grid->coset) == 1) {
        grid->distance = remoteness_of(self, word, weight_of(grid->coset - 1), 0).least;
    }
    const double steps = (double)grid->steps;
    uint64_t rest = grid->point++;
    bool is_last = true;
    for (size_t axis = 0; axis < dimension; axis++) {
        const uint64_t odd = word >> axis & 1;
        const uint64_t choices = grid->steps / 2 + 1 - odd;
        position[axis] = (double)(2 * (rest % choices) + odd) / steps;
        is_last &= rest % choices == choices - 1;
        rest /= choices;
    }
    grid->point = is_last ? 0 : grid->point;
    grid->coset += is_last;
    if (grid->coset >> dimension > 0) {
        grid->coset = 1;
        grid->steps *= 2;
    }
    return sqrt(grid->distance) / steps;
}

/* The half side of the cube whose corners, `differing` axes apart, are as far from each other and
 * from the first cube's as the boundary allows. */
static double inner_radius(const cosets *self, double differing) {
    const double share = self->base.margin_share;
    const double first = 0.5 / (1 + share * sqrt((double)self->base.domain->dimension));
    const double pace = share * sqrt(differing);
    return disperse_max(first, (0.5 - pace * first) / (1 + pace));
}

/* The centre, then corners of growing cubes. Returns the clearance, which the depth gives. */
static double next_inside(const cosets *self, double *position) {
    const double radius = self->base.count == 0 ? 0 : inner_radius(self, self->distance);
    put_corner(self, self->base.count - (self->base.count > 0), radius, position);
    return (0.5 - radius) / self->base.margin_share;
}

/* Whether a point is this far from the centre and from every corner that next_inside may give. */
static bool clears_corners(const cosets *self, const double *position, double distance) {
    const size_t dimension = self->base.domain->dimension;
    double sum = 0;
    double squares = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double offset = fabs(position[axis] - 0.5);
        sum += offset;
        squares += offset * offset;
    }
    double least = squares;
    for (size_t differing = 1; differing <= dimension; differing++) {
        const double radius = inner_radius(self, (double)differing);
        least = disperse_min(least, squares + radius * ((double)dimension * radius - 2 * sum));
    }
    return least >= distance * distance;
}

/* Grids in the cube whose half side is as long as its depth allows a spacing to be. Returns a
 * distance that the point keeps, but which need not be its clearance. */
static double next_on_inner_grid(cosets *self, double *position) {
    const double radius = 0.5 / (1 + self->base.margin_share);
    double kept = 0;
    do {
        kept = disperse_min(radius, 2 * radius * next_on_grid(self, position));
        for (size_t axis = 0; axis < self->base.domain->dimension; axis++) {
            position[axis] = 0.5 + radius * (2 * position[axis] - 1);
        }
    } while (!clears_corners(self, position, kept));
    return kept;
}

/* The neighbours that would be just `kept` away may have been passed over. Measuring is slow, but
 * needed only until some point is that near. */
static double measure(const cosets *self, const double *position, double kept) {
    const disperse_domain *domain = self->base.domain;
    if (self->smallest <= kept + DISPERSE_PLACE_FEWEST_STEPS * domain->resolution) {
        return self->smallest;
    }
    const double depth = domain->shape->depth(domain, position);
    return disperse_sequence_room(&self->base, position,
                                  disperse_room_at_depth(depth, self->base.margin_share));
}

static disperse_status cosets_next(disperse_sequence *sequence, double *position,
                                   double *clearance) {
    cosets *self = (cosets *)sequence;
    const disperse_domain *domain = sequence->domain;
    const uint64_t index = sequence->count - (sequence->boundary && sequence->count > 0);
    if (index >> self->rank > 0 && self->rank < domain->dimension) {
        add_generator(self);
    }
    const bool has_corner = index >> self->rank == 0;
    if (sequence->boundary && !has_corner && domain->dimension < FEWEST_INNER_AXES) {
        return disperse_sample_next(sequence, position, clearance);
    }
    const cursor before = self->grid;
    if (sequence->boundary) {
        *clearance = has_corner ? next_inside(self, position) : next_on_inner_grid(self, position);
    } else if (has_corner) {
        put_corner(self, index, 0.5, position);
        *clearance = index > 0 ? sqrt(self->distance) : (double)INFINITY;
    } else {
        *clearance = next_on_grid(self, position);
    }
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double high = domain->high[axis];
        position[axis] = position[axis] < 1
                             ? domain->low[axis] + (high - domain->low[axis]) * position[axis]
                             : high;
    }
    *clearance *= domain->high[0] - domain->low[0];
    if (sequence->boundary && !has_corner) {
        *clearance = measure(self, position, *clearance);
    }
    if (sequence->boundary && domain->dimension <= MOST_EXHAUSTED_AXES &&
        !disperse_kdtree_insert(&sequence->obstacles, &sequence->allocator, position)) {
        self->grid = before;
        return DISPERSE_NO_MEMORY;
    }
    sequence->last_clearance = self->smallest = disperse_min(self->smallest, *clearance);
    return DISPERSE_OK;
}

static bool cosets_fits(const disperse_domain *domain, const disperse_place_options *options) {
    double shortest = INFINITY;
    double longest = 0;
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        shortest = disperse_min(shortest, domain->high[axis] - domain->low[axis]);
        longest = disperse_max(longest, domain->high[axis] - domain->low[axis]);
    }
    const bool is_alike = domain->shape->kind == DISPERSE_DOMAIN_BOX && options->no_boundary &&
                          longest <= most_unlike * shortest;
    return (is_alike || disperse_domain_is_cube(domain)) && options->existing_count == 0;
}

static disperse_status cosets_start(disperse_sequence *sequence,
                                    const disperse_place_options *options) {
    (void)options;
    cosets *self = (cosets *)sequence;
    const disperse_domain *domain = sequence->domain;
    const bool is_cube = disperse_domain_is_cube(domain);
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double side =
            is_cube ? 1
                    : (domain->high[axis] - domain->low[axis]) / (domain->high[0] - domain->low[0]);
        for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
            self->squares[axis / CHAR_BIT][byte] += byte >> axis % CHAR_BIT & 1 ? side * side : 0;
        }
    }
    self->origin = disperse_random_bits(&self->base.random);
    self->distance = squared_length(self, UINT64_MAX);
    self->smallest = INFINITY;
    return DISPERSE_OK;
}

const disperse_algorithm disperse_cosets_algorithm = {"cosets",     sizeof(cosets), cosets_fits,
                                                      cosets_start, cosets_next,    NULL};
