/* A greedy matching, completed by augmenting paths. Each phase searches from one unmatched disk,
 * whose failure settles the question, and then from all of them at once. */
#include "spread/lattice/matching.h"

/* A disk visits this many sites and then queues again. If it took all of its own at once, the
 * other searches in a crowd would have none, and a phase would find a single path. */
enum { SITES_A_TURN = 8 };

/* A disk is searched a row of tiles at a time. */
static uint64_t work_on(const disperse_lattice_disk *disk) {
    return 25 + (uint64_t)(int64_t)(2 * disk->radius);
}

typedef struct disperse_searcher {
    int64_t free_cursor, visit_cursor;
    uint32_t visit_search;  /* the search to which the visit cursor belongs */
    uint32_t listed_search; /* the last search that put this disk in the crowd */
    uint32_t twin;          /* the first equal disk, whose cursors this one uses */
    uint32_t root;          /* the unmatched disk whose search came here */
    uint32_t parent;        /* the disk that wants this one's site */
    bool is_matched, is_full;
} searcher;

/* A ring with room for every disk, each of which is in it at most once. */
typedef struct disk_queue {
    uint32_t *items;
    size_t capacity, head, count;
} disk_queue;

static void enqueue(disk_queue *queue, uint32_t disk) {
    const size_t at = queue->head + queue->count++;
    queue->items[at < queue->capacity ? at : at - queue->capacity] = disk;
}

static uint32_t dequeue(disk_queue *queue) {
    const uint32_t disk = queue->items[queue->head];
    queue->head = queue->head + 1 < queue->capacity ? queue->head + 1 : 0;
    queue->count--;
    return disk;
}

disperse_status disperse_matching_start(disperse_matching *matching, disperse_spreading *problem) {
    const size_t count = problem->count;
    *matching = (disperse_matching){.problem = problem, .occupancy.metric = problem->metric};
    disperse_arena *arena = &matching->arena;
    arena->allocator = problem->context.allocator;
    matching->disks = disperse_arena_take(arena, count, sizeof *matching->disks);
    matching->held = disperse_arena_take_zeroed(arena, count, sizeof *matching->held);
    matching->searchers = disperse_arena_take(arena, count, sizeof *matching->searchers);
    matching->crowd = disperse_arena_take(arena, count, sizeof *matching->crowd);
    matching->queue = disperse_arena_take(arena, count, sizeof *matching->queue);
    matching->waiting = disperse_arena_take(arena, count, sizeof *matching->waiting);
    return arena->has_failed ? DISPERSE_NO_MEMORY : DISPERSE_OK;
}

void disperse_matching_free(disperse_matching *matching) {
    disperse_occupancy_free(&matching->occupancy, matching->arena.allocator);
    disperse_arena_free(&matching->arena);
}

/* If `disk` has a free site, moves it there and passes each vacated site up the path to its root.
 * A taken site never becomes free, so a full disk stays full. */
static disperse_status try_to_augment(disperse_matching *matching, uint32_t disk) {
    searcher *shared = &matching->searchers[matching->searchers[disk].twin];
    disperse_site site;
    shared->is_full = shared->is_full ||
                      !disperse_occupancy_find_free(&matching->occupancy, &matching->disks[disk],
                                                    &shared->free_cursor, &site);
    if (shared->is_full) {
        return DISPERSE_OK;
    }
    for (;; disk = matching->searchers[disk].parent) {
        if (!disperse_occupancy_set(&matching->occupancy, matching->problem->context.allocator,
                                    site, disk)) {
            return DISPERSE_NO_MEMORY;
        }
        const disperse_site vacated = matching->held[disk];
        matching->held[disk] = site;
        site = vacated;
        if (!matching->searchers[disk].is_matched) {
            matching->searchers[disk].is_matched = true;
            return DISPERSE_OK;
        }
    }
}

static bool are_equal(const disperse_lattice_disk *a, const disperse_lattice_disk *b) {
    return a->centre[0] == b->centre[0] && a->centre[1] == b->centre[1] && a->radius == b->radius;
}

/* The disks come by rising top edge, and each takes its lowest free site. */
static disperse_status match_greedily(disperse_matching *matching) {
    matching->waiting_count = 0;
    for (uint32_t disk = 0; disk < matching->problem->count; disk++) {
        const disperse_lattice_disk *shape = &matching->disks[disk];
        const bool is_twin = disk > 0 && are_equal(shape - 1, shape);
        matching->searchers[disk] =
            (searcher){.twin = is_twin ? matching->searchers[disk - 1].twin : disk};
        if (shape->radius < 0) {
            continue;
        }
        DISPERSE_TRY(try_to_augment(matching, disk));
        if (!matching->searchers[disk].is_matched) {
            matching->waiting[matching->waiting_count++] = disk;
        }
        DISPERSE_TRY(disperse_context_spend(&matching->problem->context, work_on(shape)));
    }
    return DISPERSE_OK;
}

/* Extends a search from a full disk to the owners of some of its sites. */
static disperse_status take_turn(disperse_matching *matching, uint32_t disk, disk_queue *queue) {
    const uint32_t root = matching->searchers[disk].root;
    searcher *shared = &matching->searchers[matching->searchers[disk].twin];
    if (shared->visit_search != matching->search) {
        shared->visit_search = matching->search;
        shared->visit_cursor = 0;
    }
    uint32_t owners[SITES_A_TURN];
    const size_t count = disperse_occupancy_visit(&matching->occupancy, &matching->disks[disk],
                                                  &shared->visit_cursor, SITES_A_TURN, owners);
    for (size_t i = 0; i < count; i++) {
        matching->searchers[owners[i]].root = root;
        matching->searchers[owners[i]].parent = disk;
        DISPERSE_TRY(try_to_augment(matching, owners[i]));
        if (matching->searchers[root].is_matched) {
            return DISPERSE_OK;
        }
        enqueue(queue, owners[i]);
    }
    if (count == SITES_A_TURN) {
        enqueue(queue, disk);
    }
    return disperse_context_spend(&matching->problem->context, work_on(&matching->disks[disk]));
}

/* Searches breadth first from the last `root_count` waiting disks, with shared marks so that the
 * paths found are disjoint. `crowd` lists the disks that had a turn. */
static disperse_status search_from(disperse_matching *matching, size_t root_count) {
    disk_queue queue = {.items = matching->queue, .capacity = matching->problem->count};
    const size_t first = matching->waiting_count - root_count;
    for (size_t i = first; i < matching->waiting_count; i++) {
        matching->searchers[matching->waiting[i]].root = matching->waiting[i];
        enqueue(&queue, matching->waiting[i]);
    }
    disperse_occupancy_forget_visits(&matching->occupancy);
    matching->search++;
    matching->crowd_count = 0;
    while (queue.count > 0) {
        const uint32_t disk = dequeue(&queue);
        searcher *current = &matching->searchers[disk];
        if (matching->searchers[current->root].is_matched) {
            continue;
        }
        if (current->listed_search != matching->search) {
            current->listed_search = matching->search;
            matching->crowd[matching->crowd_count++] = disk;
        }
        DISPERSE_TRY(take_turn(matching, disk, &queue));
    }
    const size_t end = matching->waiting_count;
    matching->waiting_count = first;
    for (size_t i = first; i < end; i++) {
        if (!matching->searchers[matching->waiting[i]].is_matched) {
            matching->waiting[matching->waiting_count++] = matching->waiting[i];
        }
    }
    return DISPERSE_OK;
}

disperse_status disperse_matching_find(disperse_matching *matching, double work) {
    matching->search = 0;
    DISPERSE_TRY(match_greedily(matching));
    disperse_budget *budget = &matching->problem->context.budget;
    disperse_budget_allow(budget, work);
    while (matching->waiting_count > 0) {
        if (disperse_budget_exhausted(budget)) {
            return DISPERSE_WORK_LIMIT;
        }
        const size_t before = matching->waiting_count;
        const size_t pick = disperse_random_below(&matching->problem->context.random, before);
        const uint32_t scout = matching->waiting[pick];
        matching->waiting[pick] = matching->waiting[before - 1];
        matching->waiting[before - 1] = scout;
        DISPERSE_TRY(search_from(matching, 1));
        if (matching->waiting_count == before) {
            return DISPERSE_NOT_FOUND;
        }
        DISPERSE_TRY(search_from(matching, matching->waiting_count));
    }
    return DISPERSE_OK;
}
