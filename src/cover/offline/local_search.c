#include "cover/offline/local_search.h"

#include "core/invariant.h"
#include "core/kdtree.h"
#include "core/memory.h"
#include "core/sort.h"
#include "cover/offline/enclosing_disk.h"

#include <string.h>

/* Limits on one attempt. Raising them gains under 1% on uniform points, for twice the time. */
enum {
    REACH_IN_RADII = 5,
    MOST_HOSTS = 64,
    LONGEST_CHAIN = 2,
    HOSTS_ASKED_FOR_ROOM = 3,
    EVICTIONS_FROM_ONE_HOST = 16,
    EVICTIONS_IN_ALL = 256
};

enum {
    STRIP_IN_RADII = 32, /* several reaches, so that most of an attempt's hosts share its strip */
    PROGRESS_STEP = 1024 /* attempts between calls of the caller's progress function */
};

typedef struct search_pass {
    disperse_cover_crowd crowd;
    disperse_cover_disk *disks;
    size_t *places;         /* in `disks`, of each of the draft's disks */
    disperse_kdtree starts; /* where each of those stood when the pass began */
} search_pass;

/* An attempt to empty one disk into those round it. Each step leaves a valid cover, so a failed
 * attempt has nothing to undo. */
typedef struct attempt {
    const search_pass *pass;
    const disperse_cover_disk *emptying;
    disperse_cover_disk *hosts[MOST_HOSTS]; /* those that may take a member */
    size_t host_count;
    size_t evictions_left;
} attempt;

static bool note_host(void *context, size_t number, const double *start) {
    (void)start;
    attempt *state = context;
    disperse_cover_disk *disk = &state->pass->disks[state->pass->places[number]];
    if (disk != state->emptying && disk->first != COVER_NO_MEMBER) {
        state->hosts[state->host_count++] = disk;
    }
    return state->host_count < MOST_HOSTS;
}

static void transfer(disperse_cover_member *members, uint32_t moving, disperse_cover_disk *from,
                     disperse_cover_disk *to) {
    DISPERSE_ASSERT(from != to && to->first != COVER_NO_MEMBER);
    uint32_t *link = &from->first;
    while (*link != moving) {
        link = &members[*link].next;
    }
    *link = members[moving].next;
    for (size_t i = 0; i < 3; i++) {
        from->support[i] = from->support[i] == moving ? from->first : from->support[i];
    }
    members[moving].next = to->first;
    to->first = moving;
}

/* Lists the hosts that might take a member, nearest first, and returns how many they are. */
static size_t rank_hosts(const attempt *state, uint32_t guest, disperse_keyed *ranked) {
    const disperse_cover_crowd *crowd = &state->pass->crowd;
    size_t count = 0;
    for (size_t i = 0; i < state->host_count; i++) {
        const double squared =
            disperse_cover_member_distance(crowd, guest, state->hosts[i]->position);
        ranked[count] = (disperse_keyed){squared, i};
        /* A disk stands amid its members, so one of them is at least as far as its centre. */
        count += squared <= 4 * crowd->limit;
    }
    disperse_keyed scratch[MOST_HOSTS];
    disperse_sort(ranked, count, scratch);
    return count;
}

static bool give_away(attempt *state, uint32_t guest, disperse_cover_disk *from, size_t depth);

/* Gives away the members of a host that keep it from holding `guest`, starting with `blocker`. */
static bool make_room(attempt *state, uint32_t guest, size_t place, uint32_t blocker,
                      size_t depth) {
    const disperse_cover_crowd *crowd = &state->pass->crowd;
    disperse_cover_disk *host = state->hosts[place];
    state->hosts[place] = state->hosts[--state->host_count];
    for (size_t evicted = 0; blocker != COVER_NO_MEMBER && evicted < EVICTIONS_FROM_ONE_HOST &&
                             state->evictions_left > 0;
         evicted++) {
        const bool is_last = crowd->members[host->first].next == COVER_NO_MEMBER;
        state->evictions_left--;
        if (blocker == guest || is_last || !give_away(state, blocker, host, depth)) {
            break;
        }
        blocker = disperse_cover_enclose(crowd, guest, host);
    }
    state->hosts[state->host_count++] = state->hosts[place];
    state->hosts[place] = host;
    return blocker == COVER_NO_MEMBER;
}

/* Moves a member to the nearest host that holds it or can shift to hold it. Failing that, hosts
 * pass members on to make room, in chains of up to `depth`. */
static bool give_away(attempt *state, uint32_t guest, disperse_cover_disk *from, size_t depth) {
    const disperse_cover_crowd *crowd = &state->pass->crowd;
    disperse_keyed ranked[MOST_HOSTS];
    const size_t count = rank_hosts(state, guest, ranked);
    for (size_t i = 0; i < count; i++) {
        disperse_cover_disk *host = state->hosts[ranked[i].index];
        if (ranked[i].key <= crowd->limit ||
            disperse_cover_enclose(crowd, guest, host) == COVER_NO_MEMBER) {
            transfer(crowd->members, guest, from, host);
            return true;
        }
    }
    for (size_t i = 0; depth > 0 && i < count && i < HOSTS_ASKED_FOR_ROOM; i++) {
        disperse_cover_disk *host = state->hosts[ranked[i].index];
        const uint32_t blocker = disperse_cover_enclose(crowd, guest, host);
        if (blocker == COVER_NO_MEMBER ||
            make_room(state, guest, ranked[i].index, blocker, depth - 1)) {
            transfer(crowd->members, guest, from, host);
            return true;
        }
    }
    return false;
}

static void try_to_dissolve(const search_pass *pass, disperse_cover_disk *disk) {
    attempt state = {.pass = pass, .emptying = disk, .evictions_left = EVICTIONS_IN_ALL};
    disperse_kdtree_visit_within(&pass->starts, disk->position,
                                 REACH_IN_RADII * pass->crowd.space->shape.radius, note_host,
                                 &state);
    bool moved = true;
    while (moved && disk->first != COVER_NO_MEMBER) {
        moved = give_away(&state, disk->first, disk, LONGEST_CHAIN);
    }
}

/* Orders the disks along strips, so that one attempt finds in the cache what the last one read. */
static bool arrange_disks(const disperse_cover_space *space, const disperse_cover_draft *draft,
                          size_t *places) {
    const size_t count = draft->ball_count;
    disperse_keyed *order = disperse_allocate(&space->allocator, count, 2 * sizeof *order);
    if (!order) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){draft->centres[2 * i], i};
    }
    disperse_sort(order, count, order + count);
    const double width = STRIP_IN_RADII * space->shape.radius / (space->geo ? DISPERSE_DEGREE : 1);
    for (size_t i = 0; i < count; i++) {
        order[i].key = floor(draft->centres[2 * order[i].index + 1] / width);
    }
    disperse_sort(order, count, order + count);
    for (size_t place = 0; place < count; place++) {
        places[order[place].index] = place;
    }
    disperse_release(&space->allocator, order);
    return true;
}

/* Lays each disk's members side by side, in a random order: then a neighbour that takes them one
 * by one is expected to move only a logarithmic number of times. */
static void gather_members(const search_pass *pass, const disperse_cover_draft *draft) {
    for (size_t i = 0; i < draft->count; i++) {
        pass->disks[pass->places[draft->balls[i]]].size++;
    }
    for (uint32_t place = 0, total = 0; place < draft->ball_count; place++) {
        pass->disks[place].first = total;
        total += pass->disks[place].size;
        pass->disks[place].size = 0;
    }
    const size_t dimension = pass->crowd.space->shape.dimension;
    disperse_random random = {0};
    for (size_t i = 0; i < draft->count; i++) {
        disperse_cover_disk *disk = &pass->disks[pass->places[draft->balls[i]]];
        disperse_cover_member *members = pass->crowd.members + disk->first;
        const size_t place = disperse_random_below(&random, disk->size + 1);
        members[disk->size++] = members[place];
        memcpy(members[place].position, draft->positions + i * dimension,
               dimension * sizeof(double));
    }
}

/* Links a disk's members, and moves it from `centre` to their middle. */
static void start_disk(const disperse_cover_crowd *crowd, const double *centre,
                       disperse_cover_disk *disk) {
    memcpy(disk->centre, centre, sizeof disk->centre);
    memmove(disk->position, disperse_cover_embed(crowd->space, centre, disk->position),
            crowd->space->shape.dimension * sizeof(double));
    const uint32_t end = disk->first + disk->size;
    for (uint32_t at = disk->first; at < end; at++) {
        crowd->members[at].next = at + 1 < end ? at + 1 : COVER_NO_MEMBER;
    }
    disk->support[0] = disk->support[1] = disk->support[2] = disk->first;
    disperse_cover_enclose(crowd, disk->first, disk);
}

static disperse_status run(search_pass *pass, const disperse_progress *progress,
                           disperse_cover_draft *draft) {
    const size_t count = draft->ball_count;
    gather_members(pass, draft);
    for (size_t number = 0; number < count; number++) {
        disperse_cover_disk *disk = &pass->disks[pass->places[number]];
        start_disk(&pass->crowd, draft->centres + 2 * number, disk);
        if (!disperse_kdtree_insert(&pass->starts, &pass->crowd.space->allocator, disk->position)) {
            return DISPERSE_NO_MEMORY;
        }
    }
    bool proceed = true;
    for (size_t place = 0; place < count && proceed; place++) {
        try_to_dissolve(pass, &pass->disks[place]);
        proceed = place % PROGRESS_STEP != 0 ||
                  disperse_progress_continue(progress, (double)place / (double)count);
    }
    draft->ball_count = 0;
    for (const disperse_cover_disk *disk = pass->disks; disk < pass->disks + count; disk++) {
        if (disk->first != COVER_NO_MEMBER) {
            memcpy(draft->centres + 2 * draft->ball_count++, disk->centre, sizeof disk->centre);
        }
    }
    return proceed ? DISPERSE_OK : DISPERSE_CANCELLED;
}

disperse_status disperse_cover_local_search(const disperse_cover_space *space,
                                            const disperse_progress *progress,
                                            disperse_cover_draft *draft) {
    disperse_arena arena = {.allocator = &space->allocator};
    search_pass pass = {
        .crowd = {.space = space, .limit = space->shape.radius * space->shape.radius},
        .starts = disperse_kdtree_make(space->shape.dimension, space->shape.metric)};
    pass.crowd.members =
        disperse_arena_take_zeroed(&arena, draft->count, sizeof(disperse_cover_member));
    pass.disks = disperse_arena_take_zeroed(&arena, draft->ball_count, sizeof *pass.disks);
    pass.places = disperse_arena_take(&arena, draft->ball_count, sizeof *pass.places);
    const disperse_status status = !arena.has_failed && arrange_disks(space, draft, pass.places)
                                       ? run(&pass, progress, draft)
                                       : DISPERSE_NO_MEMORY;
    disperse_arena_free(&arena);
    disperse_kdtree_free(&pass.starts, &space->allocator);
    return status;
}
