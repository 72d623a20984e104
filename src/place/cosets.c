/* `cosets`: nested cubic grids in a cube of many dimensions, taken coset by coset of a chain of
 * binary codes. A word has a bit for each axis. METHOD.md has the distances. */
#include "core/numbers.h"
#include "place/sample.h"

enum {
    FEWEST_TRIES = 256,      /* in the search for a generator */
    EARLY_WORDS = 1 << 18,   /* compared in that search, while it makes for more tries */
    MOST_EXHAUSTED_AXES = 32 /* with more, the count limit comes before the corners run out */
};

typedef struct cosets {
    disperse_sequence base;
    uint64_t generators[DISPERSE_DOMAIN_MAX_DIMENSION];
    size_t rank;
    unsigned distance; /* the least number of axes in which two words so far differ */
    uint64_t origin;   /* the first corner */
    /* After the corners: the grid's steps an axis, its odd axes, and the point among those. */
    uint64_t steps, coset, point;
    /* With the boundary, sampling follows the corners instead. */
    disperse_sampler sampler;
    disperse_kdtree obstacles;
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

/* A word's distance from the code, and a fraction that is larger the fewer words are that near. It
 * returns early once that is below `rival`. Gray's order changes one generator a step. */
static double remoteness(const cosets *self, uint64_t word, double rival) {
    unsigned least = weight_of(word);
    uint64_t nearest = 1;
    for (uint64_t i = 1; i >> self->rank == 0 && least + 1 > rival; i++) {
        word ^= self->generators[weight_of(i ^ (i - 1)) - 1];
        const unsigned weight = weight_of(word);
        nearest = weight < least ? 1 : nearest + (weight == least);
        least = weight < least ? weight : least;
    }
    return least + 1 / (double)(nearest + 1);
}

/* Climbs to a word far from the code. Only the last is of odd weight, since an earlier one would
 * bring neighbouring corners in sooner. */
static void add_generator(cosets *self) {
    const size_t dimension = self->base.domain->dimension;
    uint64_t best = self->rank + 1 == dimension;
    double score = (double)best;
    const size_t tries = FEWEST_TRIES + (size_t)((uint64_t)EARLY_WORDS >> self->rank);
    for (size_t i = 0; self->rank + 1 < dimension && (i < tries || score < 1); i++) {
        uint64_t word = best;
        for (int flip = 0; flip < 2; flip++) {
            word ^= UINT64_C(1) << disperse_random_below(&self->sampler.random, dimension);
        }
        const double rival = remoteness(self, word, score);
        best = rival >= score ? word : best;
        score = disperse_max(rival, score);
    }
    self->generators[self->rank++] = best;
    self->distance = (unsigned)disperse_min(score, self->distance);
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

/* Returns the clearance, in the unit cube. */
static double next_on_grid(cosets *self, double *position) {
    const size_t dimension = self->base.domain->dimension;
    if (self->steps == 0) {
        use_reed_muller(self);
        self->steps = 2;
        self->coset = 1;
    }
    const uint64_t word = word_at(self, self->coset);
    const double steps = (double)self->steps;
    uint64_t rest = self->point++;
    bool is_last = true;
    for (size_t axis = 0; axis < dimension; axis++) {
        const uint64_t odd = word >> axis & 1;
        const uint64_t choices = self->steps / 2 + 1 - odd;
        position[axis] = (double)(2 * (rest % choices) + odd) / steps;
        is_last &= rest % choices == choices - 1;
        rest /= choices;
    }
    const unsigned distance = weight_of(self->generators[ilogb((double)self->coset)]);
    self->point = is_last ? 0 : self->point;
    self->coset += is_last;
    if (self->coset >> dimension > 0) {
        self->coset = 1;
        self->steps *= 2;
    }
    return sqrt(distance) / steps;
}

/* The centre, then corners of cubes that grow until their points are as far apart as the boundary
 * allows. Returns that clearance, in the unit cube. */
static double next_inside(const cosets *self, double *position) {
    const double share = self->base.margin_share;
    const double first = 0.5 / (1 + share * sqrt((double)self->base.domain->dimension));
    const double pace = share * sqrt(self->distance);
    const double radius =
        self->base.count == 0 ? 0 : disperse_max(first, (0.5 - pace * first) / (1 + pace));
    put_corner(self, self->base.count - (self->base.count > 0), radius, position);
    return (0.5 - radius) / share;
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
    if (sequence->boundary && !has_corner) {
        return disperse_sampler_next(&self->sampler, sequence, &self->obstacles, position,
                                     clearance);
    }
    if (sequence->boundary) {
        *clearance = next_inside(self, position);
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
    self->sampler.last_clearance = *clearance *= domain->high[0] - domain->low[0];
    if (*clearance < DISPERSE_PLACE_FEWEST_STEPS * domain->resolution) {
        return DISPERSE_PRECISION_LIMIT;
    }
    return !sequence->boundary || domain->dimension > MOST_EXHAUSTED_AXES ||
                   disperse_kdtree_insert(&self->obstacles, &sequence->allocator, position)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

static bool cosets_fits(const disperse_domain *domain, const disperse_place_options *options) {
    return disperse_domain_is_cube(domain) && options->existing_count == 0;
}

static disperse_status cosets_start(disperse_sequence *sequence,
                                    const disperse_place_options *options) {
    cosets *self = (cosets *)sequence;
    self->sampler.random.state = disperse_mix(options->seed);
    self->origin = disperse_random_bits(&self->sampler.random);
    self->distance = (unsigned)sequence->domain->dimension;
    self->obstacles = disperse_kdtree_make(sequence->domain->dimension, DISPERSE_METRIC_L2);
    sequence->guarantee = NAN;
    return DISPERSE_OK;
}

static void cosets_release(disperse_sequence *sequence) {
    disperse_kdtree_free(&((cosets *)sequence)->obstacles, &sequence->allocator);
}

const disperse_algorithm disperse_cosets_algorithm = {"cosets",     sizeof(cosets), cosets_fits,
                                                      cosets_start, cosets_next,    cosets_release};
