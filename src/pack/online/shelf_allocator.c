#include "pack/online/shelf_allocator.h"

#include "core/invariant.h"
#include "core/memory.h"

#include <string.h>

enum {
    BINS_PER_OCTAVE = 16,
    BIN_COUNT = 46 * BINS_PER_OCTAVE, /* from below the least diameter up to 2 */
    SNUG_BINS = 4,                    /* a block this many bins too large wastes little */
    ROOMY_BINS = 44,                  /* and so does one cut from a block this much larger */
    MAX_TRIES = 16,                   /* free bands of the outline tried for one circle */
    BLOCKS_PER_CUT = 6 /* the most that seating a circle makes, beside a band's spans */
};

/* Shelves come in this many thicknesses to the octave; finely for circles of which more than
 * FINE_PER_INRADIUS span the inradius. */
enum { COARSE_CLASSES = 4, FINE_CLASSES = 8, FINE_PER_INRADIUS = 64 };

/* What is left of a block is a sliver below this share of the length taken. */
static const double sliver_share = 1.0 / 8;

/* In diameters. A circle has a block of up to this breadth to itself, and splits a broader one. */
static const double broadest_seat = 1.5;

typedef enum block_state { FREE, TAKEN, BARRIER } block_state;

/* A stretch of its shelf, as broad as the shelf is thick. A shelf is itself a taken block, whose
 * own blocks run across it and end in a barrier. The outline's bands have no shelf. */
struct pack_block {
    double start; /* it ends where the next one starts */
    uint32_t before, after, shelf;
    union {
        struct {
            uint32_t previous, next; /* in the bin, while free */
        };
        struct {
            uint32_t first, taken; /* a shelf's first block, and how many are taken */
        };
        uint32_t tied; /* a circle's block: the next that is freed with it */
    };
    uint16_t bin;
    uint8_t state;
    bool upright; /* `start` is a y */
};

/* One circle's search. */
typedef struct request {
    pack_shelves *shelves;
    const disperse_allocator *allocator;
    pack_gaps *obstacles;
    double diameter;
    double thickness; /* of a new shelf */
    size_t tries;
    uint32_t block; /* the answer */
} request;

void disperse_pack_shelves_free(pack_shelves *shelves, const disperse_allocator *allocator) {
    disperse_release(allocator, shelves->blocks);
    disperse_release(allocator, shelves->bins);
    *shelves = (pack_shelves){0};
}

/* A double's exponent and first four bits are a logarithm with sixteen steps to the octave. */
static size_t bin_for(double size) {
    const size_t past_two = (size_t)1024 * BINS_PER_OCTAVE + 1;
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const size_t step = (size_t)(bits >> 48);
    return size <= 0 || step + BIN_COUNT < past_two ? 0 : step + BIN_COUNT - past_two;
}

/* Rounds a diameter up, so that like circles share a shelf. Small ones can afford more classes,
 * since a part-filled shelf of each costs little. */
static double class_thickness(double diameter, const pack_outline *outline) {
    const double step =
        pack_unit_for(diameter) /
        (diameter * FINE_PER_INRADIUS < outline->inradius ? FINE_CLASSES : COARSE_CLASSES);
    return ceil(diameter / step) * step;
}

static double end_of(const pack_shelves *shelves, uint32_t block) {
    return shelves->blocks[shelves->blocks[block].after].start;
}

static double length_of(const pack_shelves *shelves, uint32_t block) {
    return end_of(shelves, block) - shelves->blocks[block].start;
}

static double breadth_of(const pack_shelves *shelves, uint32_t block) {
    const uint32_t shelf = shelves->blocks[block].shelf;
    return shelf ? length_of(shelves, shelf) : (double)INFINITY;
}

/* The largest diameter that a block takes. */
static double room_in(const pack_shelves *shelves, uint32_t block) {
    return disperse_min(length_of(shelves, block), breadth_of(shelves, block)) + shelves->tolerance;
}

static void enlist(pack_shelves *shelves, uint32_t index) {
    pack_block *block = &shelves->blocks[index];
    block->state = FREE;
    block->bin = (uint16_t)bin_for(room_in(shelves, index));
    DISPERSE_ASSERT(block->bin < BIN_COUNT);
    block->previous = 0;
    block->next = shelves->bins[block->bin];
    shelves->blocks[block->next].previous = index;
    shelves->bins[block->bin] = index;
}

static void delist(pack_shelves *shelves, uint32_t index) {
    const pack_block *block = &shelves->blocks[index];
    *(block->previous ? &shelves->blocks[block->previous].next : &shelves->bins[block->bin]) =
        block->next;
    shelves->blocks[block->next].previous = block->previous;
}

static bool reserve(pack_shelves *shelves, const disperse_allocator *allocator, size_t extra) {
    const size_t total = shelves->count + extra;
    return extra <= shelves->spare_count ||
           (total <= UINT32_MAX &&
            DISPERSE_RESERVE_TIGHTLY(allocator, shelves->blocks, shelves->capacity, total));
}

/* Makes a barrier in `shelf`, after the block `before`. */
static uint32_t insert_after(pack_shelves *shelves, uint32_t shelf, uint32_t before, double start) {
    pack_block *blocks = shelves->blocks;
    uint32_t index = shelves->spare;
    if (index) {
        shelves->spare = blocks[index].after;
        shelves->spare_count--;
    } else {
        DISPERSE_ASSERT(shelves->count < shelves->capacity);
        index = (uint32_t)shelves->count++;
    }
    blocks[index] = (pack_block){.start = start,
                                 .before = before,
                                 .shelf = shelf,
                                 .state = BARRIER,
                                 .upright = !blocks[shelf].upright};
    if (before) {
        blocks[index].after = blocks[before].after;
        blocks[blocks[before].after].before = index;
        blocks[before].after = index;
    } else {
        blocks[shelf].first = index;
    }
    return index;
}

/* Gives a block's stretch to the one before it. */
static void discard(pack_shelves *shelves, uint32_t index) {
    pack_block *blocks = shelves->blocks;
    if (blocks[index].state == FREE) {
        delist(shelves, index);
    }
    blocks[blocks[index].before].after = blocks[index].after;
    blocks[blocks[index].after].before = blocks[index].before;
    blocks[index].after = shelves->spare;
    shelves->spare = index;
    shelves->spare_count++;
}

/* Takes a stretch out of a free block. A sliver left after it is not worth a block of its own. */
static uint32_t take(pack_shelves *shelves, uint32_t index, double start, double length) {
    const uint32_t shelf = shelves->blocks[index].shelf;
    delist(shelves, index);
    if (start > shelves->blocks[index].start + shelves->tolerance) {
        const uint32_t rest = insert_after(shelves, shelf, index, start);
        enlist(shelves, index);
        index = rest;
    }
    const double end = shelves->blocks[index].start + length;
    if (end_of(shelves, index) - end > (shelf ? length * sliver_share : shelves->tolerance)) {
        enlist(shelves, insert_after(shelves, shelf, index, end));
    }
    shelves->blocks[index].state = TAKEN;
    shelves->blocks[index].taken = 0;
    shelves->blocks[shelf].taken++;
    return index;
}

/* Gives a new shelf a free block for each span, and returns the first. */
static uint32_t furnish(pack_shelves *shelves, uint32_t shelf, const pack_span *spans,
                        size_t count) {
    uint32_t last = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t block = insert_after(shelves, shelf, last, spans[i].from);
        last = insert_after(shelves, shelf, block, spans[i].to);
        enlist(shelves, block);
    }
    return shelves->blocks[shelf].first;
}

/* Cuts a shelf from a free band of the outline: at its top, or where that is blocked at its bottom
 * or its middle. Returns the shelf's first block in `block`. */
static disperse_status cut_band(request *search, uint32_t band, double thickness) {
    static const double heights[] = {1, 0, 0.5};
    pack_shelves *shelves = search->shelves;
    pack_span *spans = search->obstacles->spans;
    for (size_t i = 0; i < sizeof heights / sizeof *heights; i++) {
        const double low =
            shelves->blocks[band].start + heights[i] * (length_of(shelves, band) - thickness);
        const size_t count = disperse_pack_gaps_spans(search->obstacles, low, low + thickness, 0);
        size_t kept = 0;
        for (size_t k = 0; k < count; k++) {
            if (spans[k].to - spans[k].from + shelves->tolerance >= search->diameter) {
                spans[kept++] = spans[k];
            }
        }
        if (kept > 0) {
            if (!reserve(shelves, search->allocator, 2 * kept + BLOCKS_PER_CUT)) {
                return DISPERSE_NO_MEMORY;
            }
            search->block = furnish(shelves, take(shelves, band, low, thickness), spans, kept);
            return DISPERSE_OK;
        }
    }
    return DISPERSE_NO_ROOM;
}

/* Seats the circle in a free block that is large enough, on a new shelf if it is much too broad. */
static disperse_status seat(request *search, uint32_t block) {
    pack_shelves *shelves = search->shelves;
    const uint32_t shelf = shelves->blocks[block].shelf;
    const double breadth = breadth_of(shelves, block);
    const double thickness =
        disperse_min(breadth < 2 * search->diameter ? search->diameter : search->thickness,
                     length_of(shelves, block));
    if (!shelf) {
        search->tries++;
        DISPERSE_TRY(cut_band(search, block, thickness));
        block = search->block;
    } else if (!reserve(shelves, search->allocator, BLOCKS_PER_CUT)) {
        return DISPERSE_NO_MEMORY;
    } else if (breadth > broadest_seat * search->diameter) {
        const pack_span across = {shelves->blocks[shelf].start, end_of(shelves, shelf)};
        const uint32_t inner = take(shelves, block, shelves->blocks[block].start, thickness);
        block = furnish(shelves, inner, &across, 1);
    }
    search->block = take(shelves, block, shelves->blocks[block].start, search->diameter);
    return DISPERSE_OK;
}

static disperse_status search_bins(request *search, size_t from, size_t to) {
    const pack_shelves *shelves = search->shelves;
    for (size_t bin = from; bin < to && bin < BIN_COUNT; bin++) {
        uint32_t block = shelves->bins[bin];
        while (block && search->tries < MAX_TRIES && room_in(shelves, block) >= search->diameter) {
            const disperse_status status = seat(search, block);
            if (status != DISPERSE_NO_ROOM) {
                return status;
            }
            block = shelves->blocks[block].next;
        }
    }
    return DISPERSE_NO_ROOM;
}

/* Empties the shelves, with room for `total` blocks. Block 0 takes the writes that are meant for no
 * block, and stands as the bands' shelf. */
static bool start(pack_shelves *shelves, const disperse_allocator *allocator,
                  const pack_outline *outline, size_t total) {
    if (total > UINT32_MAX ||
        !DISPERSE_RESERVE_TIGHTLY(allocator, shelves->blocks, shelves->capacity, total)) {
        return false;
    }
    if (!shelves->bins) {
        shelves->bins = disperse_allocate(allocator, BIN_COUNT, sizeof *shelves->bins);
    }
    if (!shelves->bins) {
        return false;
    }
    memset(shelves->bins, 0, BIN_COUNT * sizeof *shelves->bins);
    shelves->blocks[0] = (pack_block){.state = BARRIER};
    shelves->count = 1;
    shelves->spare = 0;
    shelves->spare_count = shelves->circles = 0;
    shelves->tolerance = pack_tolerance(outline);
    const uint32_t band = insert_after(shelves, 0, 0, outline->bottom);
    insert_after(shelves, 0, band, outline->height);
    enlist(shelves, band);
    return true;
}

bool disperse_pack_shelves_restart(pack_shelves *shelves, const disperse_allocator *allocator,
                                   const pack_gaps *obstacles, const pack_shelves *rehearsal) {
    /* The rehearsal saved at most a block a circle, and a cut asks for two blocks a span. */
    const size_t largest_cut = 2 * (obstacles->discs.count + 1) + BLOCKS_PER_CUT;
    return start(shelves, allocator, &obstacles->outline,
                 rehearsal->count + rehearsal->circles + largest_cut);
}

static pack_disc disc_in(const pack_shelves *shelves, uint32_t block, double radius) {
    const pack_block *own = &shelves->blocks[block];
    const double along = own->start + radius;
    const double across = (shelves->blocks[own->shelf].start + end_of(shelves, own->shelf)) / 2;
    return own->upright ? (pack_disc){across, along, radius} : (pack_disc){along, across, radius};
}

/* Searches read only free blocks and shelves, so two circles side by side can share a block. */
static void join_to_previous_circle(pack_shelves *shelves, uint32_t block) {
    const pack_block *previous = &shelves->blocks[shelves->blocks[block].before];
    if (previous->state == TAKEN && previous->taken == 0) {
        discard(shelves, block);
    }
}

disperse_status disperse_pack_shelves_place(pack_shelves *shelves,
                                            const disperse_allocator *allocator,
                                            pack_gaps *obstacles, bool snug, pack_disc *disc,
                                            uint32_t *block) {
    const pack_outline *outline = &obstacles->outline;
    if (disc->radius > outline->inradius) {
        return DISPERSE_NO_ROOM;
    }
    if ((!shelves->bins && !start(shelves, allocator, outline, BLOCKS_PER_CUT)) ||
        !disperse_pack_gaps_reserve(obstacles, allocator, 0)) {
        return DISPERSE_NO_MEMORY;
    }
    const double diameter = 2 * disc->radius;
    request search = {.shelves = shelves,
                      .allocator = allocator,
                      .obstacles = obstacles,
                      .diameter = diameter,
                      .thickness = snug ? diameter : class_thickness(diameter, outline)};
    const size_t own = bin_for(diameter);
    disperse_status status = search_bins(&search, own, own + SNUG_BINS + 1);
    if (status == DISPERSE_NO_ROOM) {
        status = search_bins(&search, own + ROOMY_BINS, BIN_COUNT);
    }
    if (status == DISPERSE_NO_ROOM) {
        search.tries = 0;
        status = search_bins(&search, own + SNUG_BINS + 1, own + ROOMY_BINS);
    }
    if (status == DISPERSE_OK) {
        *disc = disc_in(shelves, search.block, disc->radius);
        *block = search.block;
        shelves->blocks[search.block].tied = 0;
        shelves->circles++;
        if (shelves->rehearsing) {
            join_to_previous_circle(shelves, search.block);
        }
    }
    return status;
}

static void vacate(pack_shelves *shelves, uint32_t block) {
    pack_block *blocks = shelves->blocks;
    DISPERSE_ASSERT(!shelves->rehearsing && blocks[block].state == TAKEN);
    shelves->circles--;
    while (blocks[block].shelf && --blocks[blocks[block].shelf].taken == 0) {
        block = blocks[block].shelf;
        for (uint32_t inner = blocks[block].first; inner;) {
            const uint32_t after = blocks[inner].after;
            discard(shelves, inner);
            inner = after;
        }
    }
    if (blocks[blocks[block].after].state == FREE) {
        discard(shelves, blocks[block].after);
    }
    const uint32_t before = blocks[block].before;
    if (blocks[before].state == FREE) {
        discard(shelves, block);
        delist(shelves, before);
        block = before;
    }
    enlist(shelves, block);
}

void disperse_pack_shelves_tie(pack_shelves *shelves, uint32_t block, uint32_t *owner) {
    shelves->blocks[block].tied = *owner;
    *owner = block;
}

void disperse_pack_shelves_remove(pack_shelves *shelves, uint32_t block) {
    while (block) {
        const uint32_t next = shelves->blocks[block].tied;
        vacate(shelves, block);
        block = next;
    }
}
