/* A trial on a line, in O(n log n): the forbidden regions of Garey, Johnson, Simons and Tarjan,
 * each with the reason that it holds.
 *
 * The sweep takes the intervals from the last lo to the first. Those seen so far that are due by a
 * given hi fill its track, and the first of them can be no later than the stop they reach: the
 * track's front. A point less than a gap before that front, and before all their los, would leave
 * them no room. METHOD.md has the argument.
 */
#include "intervals/nested/trial.h"

#define NO_RANK UINT32_MAX

#define ALWAYS ((disperse_certificate){-INFINITY, DISPERSE_NONE, DISPERSE_NONE})

/* Below this, a rounded quotient is within a quarter of the true one. */
#define LARGEST_QUICK_QUOTIENT 0x1p50

/* Beyond a gap for each point: room for the remainder and a forbidden region at either end. */
enum { SPARE_GAPS = 4 };

/* A place on the line, as a whole number of gaps and a remainder of at most half a gap either way.
 * Remainders of doubles are exact, so stepping by a gap and comparing never round. */
typedef struct disperse_spot {
    int64_t gaps;
    double phase;
} disperse_spot;

/* No point can lie strictly between `start` and a lo. */
typedef struct disperse_region {
    disperse_spot start;
    size_t lo;
} disperse_region;

/* A track steps left from a hi by a gap at a time, and moves to the start of any region that it
 * lands in. Its k-th stop is the latest place for the k-th last point that is due by that hi. A
 * track that has moved runs on with another; one that has not is a lead. */
typedef struct disperse_track {
    uint32_t joined;            /* the rank that it runs on with; its own for a lead */
    uint32_t lost;              /* whole gaps by which it fell behind on joining */
    uint32_t position;          /* in `phases`, which sorts the ranks by phase */
    uint32_t higher;            /* the first position there with a higher phase */
    uint32_t due;               /* intervals seen that end here, or at a beaten rank just below */
    uint32_t previous;          /* the contender below */
    disperse_certificate proof; /* the join holds for every gap above this */
} disperse_track;

typedef struct sweep {
    disperse_trial *trial;
    disperse_track *tracks;
    const disperse_spot *los, *his;
    size_t region_count; /* they are found from right to left */
    size_t entered;      /* tracks from this rank up have been entered among the leads */
} sweep;

void disperse_regions_start(disperse_trial *trial, disperse_arena *arena) {
    trial->spots = disperse_arena_take(arena, trial->count, 2 * sizeof *trial->spots);
    trial->tracks = disperse_arena_take(arena, trial->count, sizeof *trial->tracks);
    trial->regions = disperse_arena_take(arena, trial->count, sizeof *trial->regions);
    trial->phases = disperse_arena_take(arena, trial->count, sizeof *trial->phases);
}

static bool is_before(disperse_spot a, disperse_spot b) {
    return a.gaps < b.gaps || (a.gaps == b.gaps && a.phase < b.phase);
}

/* The exact remainder in (-gap / 2, gap / 2]. */
static double phase_of(double value, double gap) {
    const double quotient = value / gap;
    if (fabs(quotient) < LARGEST_QUICK_QUOTIENT) {
        /* Faster than remainder(), and exact whenever the result is under half a gap. */
        const double phase = fma(-rint(quotient), gap, value);
        if (2 * fabs(phase) < gap) {
            return phase;
        }
    }
    const double phase = remainder(value, gap);
    return 2 * phase == -gap ? -phase : phase;
}

/* A stretch without ends that has room for every point is as good as any longer one. Counting it
 * as no more keeps the numbers small, however tiny the gap. */
static void count_in_gaps(disperse_trial *trial, double gap) {
    const size_t count = trial->count;
    const double ample = (double)count + SPARE_GAPS;
    double previous = trial->los[0].at;
    disperse_spot spot = {0, phase_of(previous, gap)};
    for (size_t lo = 0, hi = 0; hi < count;) {
        const bool is_lo = lo < count && trial->los[lo].next_hi <= hi;
        const double end = is_lo ? trial->los[lo].at : trial->his[hi].key;
        const double phase = phase_of(end, gap);
        const double gaps = ((end - previous) - (phase - spot.phase)) / gap;
        spot = (disperse_spot){spot.gaps + (int64_t)rint(disperse_min(gaps, ample)), phase};
        trial->spots[is_lo ? lo++ : count + hi++] = spot;
        previous = end;
    }
}

/* The certificate under which both hold. Of equals, one that names two intervals tells more. */
static disperse_certificate both(disperse_certificate a, disperse_certificate b) {
    return a.gap > b.gap || (a.gap == b.gap && a.first != a.last) ? a : b;
}

/* Joins a track to the one after next. Next to its lead, that changes nothing. */
static void skip(disperse_track *tracks, disperse_track *track) {
    const disperse_track *next = &tracks[track->joined];
    track->lost += next->lost;
    track->proof = both(track->proof, next->proof);
    track->joined = next->joined;
}

/* Points a track straight at its lead, halving the way for others, and returns the lead's rank. */
static uint32_t find_lead(disperse_track *tracks, size_t rank) {
    disperse_track *track = &tracks[rank];
    while (tracks[track->joined].joined != track->joined) {
        skip(tracks, &tracks[track->joined]);
        skip(tracks, track);
    }
    return track->joined;
}

/* Where a track's front would be if every region that the track meets had already delayed it. */
static disperse_spot front_of(sweep *state, size_t rank, size_t due) {
    const uint32_t lead = find_lead(state->tracks, rank);
    const int64_t gaps = state->his[rank].gaps - state->tracks[rank].lost - (int64_t)due + 1;
    return (disperse_spot){gaps, state->his[lead].phase};
}

/* For which gaps a lead's stop, now at `stop`, lies before a lo. */
static disperse_certificate falls_short(const sweep *state, size_t lead, disperse_spot stop,
                                        size_t lo) {
    const size_t steps = (size_t)(state->his[lead].gaps - stop.gaps);
    return steps == 0 ? ALWAYS : disperse_stretch(state->trial, lo, lead, steps);
}

/* Counts an interval on every track from its hi up. A lower track whose front is then no earlier
 * than a higher one's is beaten for good, so the fronts of the contenders ascend with rank. */
static void count_interval(sweep *state, size_t own_rank) {
    disperse_bitset *contenders = &state->trial->contenders;
    const size_t rank = disperse_bitset_next(contenders, own_rank);
    disperse_track *track = &state->tracks[rank];
    track->due++;
    while (track->previous != NO_RANK &&
           !is_before(front_of(state, track->previous, 0), front_of(state, rank, track->due))) {
        const disperse_track *beaten = &state->tracks[track->previous];
        disperse_bitset_remove(contenders, track->previous);
        track->due += beaten->due;
        track->previous = beaten->previous;
    }
}

/* Many trials find no region, so this waits for the first. */
static void sort_phases(sweep *state) {
    const size_t count = state->trial->count;
    disperse_keyed *phases = state->trial->phases;
    for (size_t rank = 0; rank < count; rank++) {
        phases[rank] = (disperse_keyed){state->his[rank].phase, rank};
    }
    disperse_sort(phases, count, state->trial->order);
    for (size_t position = count, higher = position; position-- > 0;) {
        disperse_track *track = &state->tracks[phases[position].index];
        track->position = (uint32_t)position;
        track->higher = (uint32_t)higher;
        if (position > 0 && phases[position - 1].key < phases[position].key) {
            higher = position;
        }
    }
    disperse_bitset_clear(&state->trial->leads);
}

/* Adds a region that starts on the track `rank`. It is no wider than a gap, so the leads that land
 * in it are a run in the cyclic order of phases. From its start they all run on with that track. */
static void forbid(sweep *state, size_t rank, disperse_region region) {
    disperse_trial *trial = state->trial;
    disperse_track *tracks = state->tracks;
    if (state->region_count == 0) {
        sort_phases(state);
    }
    trial->regions[state->region_count++] = region;
    while (state->entered > 0 && is_before(region.start, state->his[state->entered - 1])) {
        disperse_bitset_add(&trial->leads, tracks[--state->entered].position);
    }
    const uint32_t lead = find_lead(tracks, rank);
    uint32_t wrapped = 0;
    for (size_t position = tracks[lead].higher;;) {
        position = disperse_bitset_next(&trial->leads, position);
        if (position == DISPERSE_NONE) {
            position = disperse_bitset_next(&trial->leads, 0);
            wrapped = 1;
        }
        const disperse_keyed caught = trial->phases[position];
        const disperse_spot stop = {region.start.gaps + wrapped, caught.key};
        if (!is_before(stop, state->los[region.lo])) {
            return;
        }
        disperse_bitset_remove(&trial->leads, position);
        disperse_track *track = &tracks[caught.index];
        track->joined = lead;
        track->lost = wrapped;
        track->proof = both(falls_short(state, caught.index, stop, region.lo), tracks[rank].proof);
    }
}

/* False, with a certificate, when the gap cannot be kept. */
static bool find_regions(sweep *state) {
    disperse_trial *trial = state->trial;
    size_t lowest = trial->count;
    for (size_t lo = trial->count; lo-- > 0;) {
        const size_t own_rank = trial->los[lo].own_hi;
        count_interval(state, own_rank);
        /* Tracks below this one have nothing due, so its front is the earliest that counts. */
        lowest = disperse_bitset_next(&trial->contenders, own_rank < lowest ? own_rank : lowest);
        const disperse_track *track = &state->tracks[lowest];
        const disperse_spot front = front_of(state, lowest, track->due);
        if (is_before(front, state->los[lo])) {
            trial->certificate = both(falls_short(state, track->joined, front, lo), track->proof);
            return false;
        }
        const disperse_spot start = {front.gaps - 1, front.phase};
        if (is_before(start, state->los[lo]) &&
            (state->region_count == 0 ||
             is_before(start, trial->regions[state->region_count - 1].start))) {
            forbid(state, lowest, (disperse_region){start, lo});
        }
    }
    return true;
}

/* Takes each point at the first spot that no region forbids, and where an interval is waiting. */
static void count_points(const sweep *state) {
    disperse_trial *trial = state->trial;
    const disperse_spot *los = state->los;
    size_t ahead = state->region_count;
    disperse_spot spot = los[0];
    for (size_t point = 0, lo = 0; lo < trial->count; point++, spot.gaps++) {
        if (lo == point && is_before(spot, los[lo])) {
            spot = los[lo];
        }
        while (ahead > 0 && is_before(trial->regions[ahead - 1].start, spot)) {
            const disperse_spot end = los[trial->regions[--ahead].lo];
            spot = is_before(spot, end) ? end : spot;
        }
        for (; lo < trial->count && !is_before(spot, los[lo]); lo++) {
            trial->los[lo].points = (int64_t)point;
        }
    }
}

disperse_status disperse_regions_try(disperse_trial *trial, double gap) {
    const size_t count = trial->count;
    count_in_gaps(trial, gap);
    for (uint32_t rank = 0; rank < count; rank++) {
        trial->tracks[rank] = (disperse_track){
            .joined = rank, .previous = rank > 0 ? rank - 1 : NO_RANK, .proof = ALWAYS};
        disperse_bitset_add(&trial->contenders, rank);
    }
    sweep state = {trial, trial->tracks, trial->spots, trial->spots + count, .entered = count};
    if (!find_regions(&state)) {
        trial->certificate.gap = disperse_min(trial->certificate.gap, gap);
        return DISPERSE_NOT_REACHED;
    }
    count_points(&state);
    return DISPERSE_OK;
}
