/* The forbidden regions of Garey, Johnson, Simons and Tarjan, each with the reason that it holds.
 *
 * The sweep takes the intervals from the last lo to the first. Those seen so far that are due by a
 * given hi fill its track, and the first of them can be no later than the stop they reach: the
 * track's front. A point less than a gap before that front, and before all their los, would leave
 * them no room. METHOD.md has the argument.
 */
#include "intervals/nested/forbidden_regions.h"

#include "core/memory.h"

#define NO_RANK UINT32_MAX

#define ALWAYS ((disperse_certificate){-INFINITY, DISPERSE_NONE, DISPERSE_NONE})

/* A track steps left from a hi by a gap at a time, and moves to the start of any region that it
 * lands in. Its k-th stop is the latest place for the k-th last point that is due by that hi. A
 * track that has moved runs on with another; one that has not is a lead. */
typedef struct disperse_track {
    uint32_t joined;            /* the rank that it runs on with; its own for a lead */
    uint32_t lost;              /* whole gaps by which it fell behind on joining */
    uint32_t position;          /* in `phases` */
    uint32_t higher;            /* the first position there with a higher phase */
    uint32_t due;               /* intervals seen that end here, or at a beaten rank just below */
    uint32_t previous;          /* the contender below */
    disperse_certificate proof; /* the join holds for every gap above this */
} disperse_track;

typedef struct sweep {
    disperse_forbidden *forbidden;
    const disperse_spots *counted;
    disperse_track *tracks;
    const disperse_spot *his;
    size_t count;
    size_t entered; /* tracks from this rank up have been entered among the leads */
} sweep;

/* The certificate under which both hold. Of equals, one that names two intervals tells more. */
static disperse_certificate both(disperse_certificate a, disperse_certificate b) {
    return a.gap > b.gap || (a.gap == b.gap && a.first != a.last) ? a : b;
}

/* Points a track, and those on its way, straight at their lead, and returns the lead's rank. */
static uint32_t find_lead(disperse_track *tracks, uint32_t rank) {
    /* Reversing the links on the way up lets the sums be made on the way down. */
    uint32_t below = NO_RANK;
    uint32_t lead = rank;
    while (tracks[lead].joined != lead) {
        const uint32_t above = tracks[lead].joined;
        tracks[lead].joined = below;
        below = lead;
        lead = above;
    }
    for (uint32_t above = lead; below != NO_RANK;) {
        disperse_track *track = &tracks[below];
        if (above != lead) {
            track->lost += tracks[above].lost;
            track->proof = both(track->proof, tracks[above].proof);
        }
        above = below;
        below = track->joined;
        track->joined = lead;
    }
    return lead;
}

/* Where a track's front would be if every region that the track meets had already delayed it. */
static disperse_spot front_of(sweep *state, size_t rank, size_t due) {
    const uint32_t lead = find_lead(state->tracks, (uint32_t)rank);
    const int64_t gaps = state->his[rank].gaps - state->tracks[rank].lost - (int64_t)due + 1;
    return (disperse_spot){gaps, state->his[lead].phase};
}

/* For which gaps a lead's stop, now at `stop`, lies before the lo of `gate`. */
static disperse_certificate falls_short(const sweep *state, size_t lead, disperse_spot stop,
                                        size_t gate) {
    const size_t steps = (size_t)(state->his[lead].gaps - stop.gaps);
    if (steps == 0) {
        return ALWAYS;
    }
    const disperse_gates gates = state->counted->gates;
    const size_t last = state->counted->gate_of_rank[lead];
    const double gap =
        disperse_spacing_up(disperse_gate_lo(gates, gate), disperse_gate_hi(gates, last), steps);
    return (disperse_certificate){gap, gate, last};
}

/* Counts an interval on every track from its hi up. A lower track whose front is then no earlier
 * than a higher one's is beaten for good, so the fronts of the contenders ascend with rank. */
static void count_interval(sweep *state, size_t own_rank) {
    disperse_bitset *contenders = &state->forbidden->contenders;
    const size_t rank = disperse_bitset_next(contenders, own_rank);
    disperse_track *track = &state->tracks[rank];
    track->due++;
    while (track->previous != NO_RANK &&
           !disperse_spot_is_before(front_of(state, track->previous, 0),
                                    front_of(state, rank, track->due))) {
        const disperse_track *beaten = &state->tracks[track->previous];
        disperse_bitset_remove(contenders, track->previous);
        track->due += beaten->due;
        track->previous = beaten->previous;
    }
}

/* Many trials find no region, so this waits for the first. */
static void sort_phases(sweep *state) {
    disperse_keyed *phases = state->forbidden->phases;
    for (size_t rank = 0; rank < state->count; rank++) {
        phases[rank] = (disperse_keyed){state->his[rank].phase, rank};
    }
    disperse_sort(phases, state->count, phases + state->count);
    for (size_t position = state->count, higher = position; position-- > 0;) {
        disperse_track *track = &state->tracks[phases[position].index];
        track->position = (uint32_t)position;
        track->higher = (uint32_t)higher;
        if (position > 0 && phases[position - 1].key < phases[position].key) {
            higher = position;
        }
    }
    disperse_bitset_clear(&state->forbidden->leads);
}

/* Adds a region that starts on the track `rank`. It is no wider than a gap, so the leads that land
 * in it are a run in the cyclic order of phases. From its start they all run on with that track. */
static void forbid(sweep *state, size_t rank, disperse_region region) {
    disperse_forbidden *forbidden = state->forbidden;
    disperse_track *tracks = state->tracks;
    if (forbidden->count == 0) {
        sort_phases(state);
    }
    forbidden->regions[forbidden->count++] = region;
    while (state->entered > 0 &&
           disperse_spot_is_before(region.start, state->his[state->entered - 1])) {
        disperse_bitset_add(&forbidden->leads, tracks[--state->entered].position);
    }
    const uint32_t lead = find_lead(tracks, (uint32_t)rank);
    uint32_t wrapped = 0;
    for (size_t position = tracks[lead].higher;;) {
        position = disperse_bitset_next(&forbidden->leads, position);
        if (position == DISPERSE_NONE) {
            position = disperse_bitset_next(&forbidden->leads, 0);
            wrapped = 1;
        }
        const disperse_keyed caught = forbidden->phases[position];
        const disperse_spot stop = {region.start.gaps + wrapped, caught.key};
        if (!disperse_spot_is_before(stop, state->counted->spots[region.gate])) {
            return;
        }
        disperse_bitset_remove(&forbidden->leads, position);
        disperse_track *track = &tracks[caught.index];
        track->joined = lead;
        track->lost = wrapped;
        track->proof =
            both(falls_short(state, caught.index, stop, region.gate), tracks[rank].proof);
    }
}

bool disperse_forbidden_init(disperse_forbidden *forbidden, size_t count,
                             const disperse_allocator *allocator) {
    *forbidden = (disperse_forbidden){0};
    forbidden->regions = disperse_allocate(allocator, count, sizeof *forbidden->regions);
    forbidden->tracks = disperse_allocate(allocator, count, sizeof *forbidden->tracks);
    forbidden->phases = disperse_allocate(allocator, 2 * count, sizeof *forbidden->phases);
    return forbidden->regions && forbidden->tracks && forbidden->phases &&
           disperse_bitset_init(&forbidden->leads, allocator, count) &&
           disperse_bitset_init(&forbidden->contenders, allocator, count);
}

void disperse_forbidden_free(disperse_forbidden *forbidden, const disperse_allocator *allocator) {
    disperse_bitset_free(&forbidden->contenders, allocator);
    disperse_bitset_free(&forbidden->leads, allocator);
    disperse_release(allocator, forbidden->phases);
    disperse_release(allocator, forbidden->tracks);
    disperse_release(allocator, forbidden->regions);
}

bool disperse_forbidden_find(disperse_forbidden *forbidden, const disperse_spots *counted,
                             disperse_certificate *certificate) {
    const size_t count = counted->gates.count;
    sweep state = {forbidden, counted, forbidden->tracks, counted->spots + count, count, count};
    for (uint32_t rank = 0; rank < count; rank++) {
        forbidden->tracks[rank] = (disperse_track){
            .joined = rank, .previous = rank > 0 ? rank - 1 : NO_RANK, .proof = ALWAYS};
        disperse_bitset_add(&forbidden->contenders, rank);
    }
    forbidden->count = 0;
    size_t lowest = count;
    for (size_t gate = count; gate-- > 0;) {
        const size_t own_rank = counted->rank_of_gate[gate];
        count_interval(&state, own_rank);
        /* Tracks below this one have nothing due, so its front is the earliest that counts. */
        lowest =
            disperse_bitset_next(&forbidden->contenders, own_rank < lowest ? own_rank : lowest);
        const disperse_track *track = &forbidden->tracks[lowest];
        const disperse_spot front = front_of(&state, lowest, track->due);
        if (disperse_spot_is_before(front, counted->spots[gate])) {
            *certificate = both(falls_short(&state, track->joined, front, gate), track->proof);
            return false;
        }
        const disperse_spot start = {front.gaps - 1, front.phase};
        if (disperse_spot_is_before(start, counted->spots[gate]) &&
            (forbidden->count == 0 ||
             disperse_spot_is_before(start, forbidden->regions[forbidden->count - 1].start))) {
            forbid(&state, lowest, (disperse_region){start, gate});
        }
    }
    return true;
}
