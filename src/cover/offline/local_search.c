#include "cover/offline/local_search.h"

#include "core/invariant.h"
#include "core/kdtree.h"
#include "core/memory.h"
#include "core/random.h"
#include "core/report.h"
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
    const disperse_cover_space *space;
    disperse_cover_member *members;
    disperse_cover_disk *disks;
    size_t disk_count;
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
    disperse_cover_member *member = &members[moving];
    *(moving == from->first ? &from->first : &members[member->previous].next) = member->next;
    if (member->next != COVER_NO_MEMBER) {
        members[member->next].previous = member->previous;
    }
    for (size_t i = 0; i < 3; i++) {
        from->support[i] = from->support[i] == moving ? from->first : from->support[i];
    }
    member->next = to->first;
    members[to->first].previous = moving;
    to->first = moving;
}

/* Lists the hosts that might take a member, nearest first, and returns how many they are. */
static size_t rank_hosts(const attempt *state, uint32_t guest, disperse_keyed *ranked) {
    const disperse_cover_space *space = state->pass->space;
    /* A disk stands amid its members, so one of them is at least as far as its centre. */
    const double limit = 4 * space->shape.radius * space->shape.radius;
    size_t count = 0;
    for (size_t i = 0; i < state->host_count; i++) {
        const double squared = disperse_cover_member_distance(space, &state->pass->members[guest],
                                                              state->hosts[i]->position);
        ranked[count] = (disperse_keyed){squared, i};
        count += squared <= limit;
    }
    disperse_keyed scratch[MOST_HOSTS];
    disperse_sort(ranked, count, scratch);
    return count;
}

static bool give_away(attempt *state, uint32_t guest, disperse_cover_disk *from, size_t depth);

/* Gives away the members of a host that keep it from holding `guest`, starting with `blocker`. */
static bool make_room(attempt *state, uint32_t guest, size_t place, uint32_t blocker,
                      size_t depth) {
    const search_pass *pass = state->pass;
    disperse_cover_disk *host = state->hosts[place];
    state->hosts[place] = state->hosts[--state->host_count];
    for (size_t evicted = 0; evicted < EVICTIONS_FROM_ONE_HOST && state->evictions_left > 0;
         evicted++) {
        const bool is_last = pass->members[host->first].next == COVER_NO_MEMBER;
        state->evictions_left--;
        if (blocker == guest || is_last || !give_away(state, blocker, host, depth)) {
            break;
        }
        blocker = disperse_cover_enclose(pass->space, pass->members, guest, host);
        if (blocker == COVER_NO_MEMBER) {
            break;
        }
    }
    state->hosts[state->host_count++] = state->hosts[place];
    state->hosts[place] = host;
    return blocker == COVER_NO_MEMBER;
}

/* Moves a member to the nearest host that holds it or can shift to hold it. Failing that, hosts
 * pass members on to make room, in chains of up to `depth`. */
static bool give_away(attempt *state, uint32_t guest, disperse_cover_disk *from, size_t depth) {
    const search_pass *pass = state->pass;
    const double limit = pass->space->shape.radius * pass->space->shape.radius;
    disperse_keyed ranked[MOST_HOSTS];
    const size_t count = rank_hosts(state, guest, ranked);
    for (size_t i = 0; i < count; i++) {
        disperse_cover_disk *host = state->hosts[ranked[i].index];
        if (ranked[i].key <= limit ||
            disperse_cover_enclose(pass->space, pass->members, guest, host) == COVER_NO_MEMBER) {
            transfer(pass->members, guest, from, host);
            return true;
        }
    }
    for (size_t i = 0; depth > 0 && i < count && i < HOSTS_ASKED_FOR_ROOM; i++) {
        disperse_cover_disk *host = state->hosts[ranked[i].index];
        const uint32_t blocker = disperse_cover_enclose(pass->space, pass->members, guest, host);
        if (blocker == COVER_NO_MEMBER ||
            make_room(state, guest, ranked[i].index, blocker, depth - 1)) {
            transfer(pass->members, guest, from, host);
            return true;
        }
    }
    return false;
}

static void try_to_dissolve(const search_pass *pass, disperse_cover_disk *disk) {
    attempt state = {.pass = pass, .emptying = disk, .evictions_left = EVICTIONS_IN_ALL};
    disperse_kdtree_visit_within(&pass->starts, disk->position,
                                 REACH_IN_RADII * pass->space->shape.radius, note_host, &state);
    bool moved = true;
    while (moved && disk->first != COVER_NO_MEMBER) {
        moved = give_away(&state, disk->first, disk, LONGEST_CHAIN);
    }
}

/* Orders the disks along strips, so that one attempt finds in the cache what the last one read. */
static bool arrange_disks(const search_pass *pass, const disperse_allocator *allocator,
                          const double *centres) {
    const size_t count = pass->disk_count;
    disperse_keyed *order = disperse_allocate(allocator, count, 2 * sizeof *order);
    if (!order) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){centres[2 * i], i};
    }
    disperse_sort(order, count, order + count);
    const double width =
        STRIP_IN_RADII * pass->space->shape.radius / (pass->space->geo ? DISPERSE_DEGREE : 1);
    for (size_t i = 0; i < count; i++) {
        order[i].key = floor(centres[2 * order[i].index + 1] / width);
    }
    disperse_sort(order, count, order + count);
    for (size_t place = 0; place < count; place++) {
        pass->places[order[place].index] = place;
    }
    disperse_release(allocator, order);
    return true;
}

/* Lays each disk's members side by side, in a random order: then a neighbour that takes them one
 * by one is expected to move only a logarithmic number of times. */
static void gather_members(const search_pass *pass, const disperse_cover_draft *draft) {
    /* Until the lists are linked, support[0] counts a disk's members. */
    for (size_t i = 0; i < draft->count; i++) {
        pass->disks[pass->places[draft->balls[i]]].support[0]++;
    }
    uint32_t total = 0;
    for (disperse_cover_disk *disk = pass->disks; disk < pass->disks + pass->disk_count; disk++) {
        disk->first = disk->support[0] > 0 ? total : COVER_NO_MEMBER;
        total += disk->support[0];
        disk->support[0] = 0;
    }
    const size_t dimension = pass->space->shape.dimension;
    disperse_random random = {0};
    for (size_t i = 0; i < draft->count; i++) {
        disperse_cover_disk *disk = &pass->disks[pass->places[draft->balls[i]]];
        disperse_cover_member *members = pass->members + disk->first;
        const uint32_t last = disk->support[0]++;
        const size_t place = disperse_random_below(&random, last + 1);
        members[last] = members[place];
        memcpy(members[place].position, draft->positions + i * dimension,
               dimension * sizeof(double));
    }
}

static void link_and_centre(const search_pass *pass, disperse_cover_disk *disk) {
    const uint32_t end = disk->first + disk->support[0];
    for (uint32_t at = disk->first; at < end; at++) {
        pass->members[at].previous = at - 1;
        pass->members[at].next = at + 1 < end ? at + 1 : COVER_NO_MEMBER;
    }
    disk->support[0] = disk->support[1] = disk->support[2] = disk->first;
    disperse_cover_enclose(pass->space, pass->members, disk->first, disk);
}

static disperse_status run(search_pass *pass, const disperse_allocator *allocator,
                           const disperse_progress *progress, disperse_cover_draft *draft) {
    if (!arrange_disks(pass, allocator, draft->centres)) {
        return DISPERSE_NO_MEMORY;
    }
    gather_members(pass, draft);
    for (size_t number = 0; number < pass->disk_count; number++) {
        disperse_cover_disk *disk = &pass->disks[pass->places[number]];
        memcpy(disk->centre, draft->centres + 2 * number, sizeof disk->centre);
        memmove(disk->position, disperse_cover_embed(pass->space, disk->centre, disk->position),
                pass->space->shape.dimension * sizeof(double));
        if (disk->first != COVER_NO_MEMBER) {
            link_and_centre(pass, disk);
        }
        if (!disperse_kdtree_insert(&pass->starts, allocator, disk->position)) {
            return DISPERSE_NO_MEMORY;
        }
    }
    bool proceed = true;
    for (size_t number = 0; number < pass->disk_count && proceed; number++) {
        try_to_dissolve(pass, &pass->disks[number]);
        proceed = number % PROGRESS_STEP != 0 ||
                  disperse_progress_continue(progress, (double)number / (double)pass->disk_count);
    }
    draft->ball_count = 0;
    for (size_t number = 0; number < pass->disk_count; number++) {
        const disperse_cover_disk *disk = &pass->disks[number];
        if (disk->first != COVER_NO_MEMBER) {
            memcpy(draft->centres + 2 * draft->ball_count++, disk->centre, sizeof disk->centre);
        }
    }
    return proceed ? DISPERSE_OK : DISPERSE_CANCELLED;
}

disperse_status disperse_cover_local_search(const disperse_cover_space *space,
                                            const disperse_allocator *allocator,
                                            const disperse_progress *progress,
                                            disperse_cover_draft *draft) {
    search_pass pass = {
        .space = space,
        .members = disperse_allocate_zeroed(allocator, draft->count, sizeof *pass.members),
        .disks = disperse_allocate_zeroed(allocator, draft->ball_count, sizeof *pass.disks),
        .disk_count = draft->ball_count,
        .places = disperse_allocate(allocator, draft->ball_count, sizeof *pass.places),
        .starts = disperse_kdtree_make(space->shape.dimension, space->shape.metric)};
    const disperse_status status = pass.members && pass.disks && pass.places
                                       ? run(&pass, allocator, progress, draft)
                                       : DISPERSE_NO_MEMORY;
    disperse_release(allocator, pass.members);
    disperse_release(allocator, pass.disks);
    disperse_release(allocator, pass.places);
    disperse_kdtree_free(&pass.starts, allocator);
    return status;
}
