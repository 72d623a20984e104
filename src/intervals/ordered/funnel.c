/* The shortest path through the gates, by the funnel method. */
#include "core/numbers.h"
#include "intervals/ordered/gates.h"

enum { LO = 0, HI = 1 };

/* The gates at whose lo, or hi, the shortest path from the apex to the newest such end bends. */
typedef struct wall {
    size_t *gates;
    size_t front, end;
} wall;

typedef struct corner {
    size_t gate;
    double height;
} corner;

typedef struct funnel {
    disperse_gates gates;
    corner apex; /* the path is final up to here */
    wall walls[2];
    double *points;
} funnel;

static corner corner_at(const funnel *path, size_t side, size_t gate) {
    return (corner){gate, path->gates.ends[2 * gate + side]};
}

/* Whether a straight path from `from` to `to` passes on the wrong side of `post`: below it when it
 * is a lo, above it when it is a hi. */
static bool obstructs(corner from, corner post, size_t side, corner to) {
    const double over_post = (post.height - from.height) * (double)(to.gate - from.gate);
    const double straight = (to.height - from.height) * (double)(post.gate - from.gate);
    return side == LO ? over_post > straight : over_post < straight;
}

/* Makes the path final as far as `next`, in a straight line. */
static void advance(funnel *path, corner next) {
    const corner apex = path->apex;
    const double rise = next.height - apex.height;
    const double run = (double)(next.gate - apex.gate);
    for (size_t gate = apex.gate + 1; gate < next.gate; gate++) {
        const double point = apex.height + rise * (double)(gate - apex.gate) / run;
        path->points[gate] = disperse_clamp(point, disperse_gate_lo(path->gates, gate),
                                            disperse_gate_hi(path->gates, gate));
    }
    path->points[next.gate] = next.height;
    path->apex = next;
}

static inline void extend(funnel *path, size_t side, corner next) {
    wall *near = &path->walls[side];
    for (; near->end > near->front; near->end--) {
        const corner before = near->end - near->front > 1
                                  ? corner_at(path, side, near->gates[near->end - 2])
                                  : path->apex;
        if (obstructs(before, corner_at(path, side, near->gates[near->end - 1]), side, next)) {
            break;
        }
    }
    if (near->end == near->front) {
        near->front = near->end = 0;
        const size_t other = 1 - side;
        for (wall *far = &path->walls[other]; far->front < far->end; far->front++) {
            const corner post = corner_at(path, other, far->gates[far->front]);
            if (!obstructs(path->apex, post, other, next)) {
                break;
            }
            advance(path, post);
        }
    }
    near->gates[near->end++] = next.gate;
}

void disperse_gates_place_evenly(disperse_gates gates, size_t *queues, double *points) {
    funnel path = {.gates = gates, .apex = {0, disperse_gate_lo(gates, 0)}};
    path.walls[LO].gates = queues;
    path.walls[HI].gates = queues + gates.count;
    path.points = points;
    points[0] = path.apex.height;
    for (size_t gate = 1; gate < gates.count; gate++) {
        extend(&path, LO, corner_at(&path, LO, gate));
        extend(&path, HI, corner_at(&path, HI, gate));
    }
    const wall *last = &path.walls[HI];
    for (size_t at = last->front; at < last->end; at++) {
        advance(&path, corner_at(&path, HI, last->gates[at]));
    }
}
