#include "place/greedy/empty_circles.h"

#include "core/hilbert.h"
#include "core/invariant.h"
#include "core/sort.h"

#include <string.h>

/* A level is a squared radius cut to this many bits of mantissa. Marks are levels modulo MARKS. */
enum { LEVEL_BITS = 7, LEVEL_SHIFT = DBL_MANT_DIG - 1 - LEVEL_BITS, MARKS = 255, NEVER = MARKS };

/* Existing points this share of the ceiling apart count as one, which keeps needles out. */
static const double coincident = 1e-7;

/* Some 144 degrees, where the projection magnifies lengths tenfold. */
static const double longest_projected_chord = 1.9;

static uint64_t level_of(double squared_radius) {
    uint64_t bits = 0;
    memcpy(&bits, &squared_radius, sizeof bits);
    return bits >> LEVEL_SHIFT;
}

static double squared_distance(const disperse_vertex *a, const disperse_vertex *b) {
    return (a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y);
}

/* Returns the squared circumradius, and writes the centre's offset from corner 0. */
static inline double circumcircle(const disperse_delaunay *mesh, size_t triangle, double *offset) {
    const uint32_t *corners = mesh->triangles[triangle].corners;
    const disperse_vertex *origin = &mesh->vertices[corners[0]];
    const double ax = mesh->vertices[corners[1]].x - origin->x;
    const double ay = mesh->vertices[corners[1]].y - origin->y;
    const double bx = mesh->vertices[corners[2]].x - origin->x;
    const double by = mesh->vertices[corners[2]].y - origin->y;
    const double a_lift = ax * ax + ay * ay;
    const double b_lift = bx * bx + by * by;
    const double inverse = 0.5 / (ax * by - ay * bx);
    offset[0] = (by * a_lift - ay * b_lift) * inverse;
    offset[1] = (ax * b_lift - bx * a_lift) * inverse;
    return offset[0] * offset[0] + offset[1] * offset[1];
}

/* The same, but on the globe it returns the squared chord of the cap that the circle is the
 * image of, on the mesh's scale. It writes the centre in the domain, on the globe as a direction.
 */
static inline double empty_circle(const disperse_empty_circles *circles, size_t triangle,
                                  double *centre) {
    const disperse_delaunay *mesh = &circles->mesh;
    const disperse_vertex *origin = &mesh->vertices[mesh->triangles[triangle].corners[0]];
    const double squared = circumcircle(mesh, triangle, centre);
    centre[0] = (origin->x + centre[0]) * circles->unscale;
    centre[1] = (origin->y + centre[1]) * circles->unscale;
    if (!circles->is_globe) {
        return squared;
    }
    const double power =
        (disperse_dot(centre, centre, 2) - squared * circles->unscale * circles->unscale) / 4;
    centre[2] = 1 - power;
    const double length = disperse_norm(centre);
    return 2 * squared / (length * (length + 1 + power));
}

static inline void mark(disperse_empty_circles *circles, size_t triangle) {
    double centre[DISPERSE_SPHERE_AXES];
    const double squared_radius = empty_circle(circles, triangle, centre);
    if (!(squared_radius <= circles->largest)) {
        circles->marks[triangle] = NEVER;
        return;
    }
    /* One that is too small for the marks to tell is looked at again before they come round. */
    uint64_t level = level_of(squared_radius);
    level = level + MARKS > circles->level ? level : circles->level + 1 - MARKS;
    if (level >= circles->level) {
        level = circles->level;
        if (circles->due_count < sizeof circles->due / sizeof *circles->due) {
            circles->due[circles->due_count++] = (uint32_t)triangle;
        } else {
            circles->scan_again = true;
        }
    }
    circles->marks[triangle] = (unsigned char)(level % MARKS);
}

/* Triangles and vertices may straddle two cache lines. */
static void prefetch_range(const void *start, const void *end) {
    disperse_prefetch(start);
    disperse_prefetch((const char *)end - 1);
}

static void prefetch_vertex(const disperse_delaunay *mesh, uint32_t vertex) {
    prefetch_range(&mesh->vertices[vertex], &mesh->vertices[vertex + 1]);
}

/* Returns a link that can be followed. */
static uint32_t prefetch_across(const disperse_delaunay *mesh, uint32_t link) {
    link = link != DISPERSE_DELAUNAY_NO_LINK ? link : 0;
    prefetch_range(&mesh->triangles[link / 4], &mesh->triangles[link / 4 + 1]);
    return link;
}

/* Filling an empty circle touches two rings of triangles, scattered in memory. Fetching them ring
 * by ring for a whole batch overlaps the waits. */
static void prefetch_due(const disperse_empty_circles *circles) {
    const disperse_delaunay *mesh = &circles->mesh;
    uint32_t links[DISPERSE_EMPTY_CIRCLES_BATCH * (3 + 6)]; /* the two rings */
    size_t count = 0;
    for (size_t i = 0; i < circles->due_count; i++) {
        const disperse_triangle *triangle = &mesh->triangles[circles->due[i]];
        for (size_t side = 0; side < 3; side++) {
            links[count++] = prefetch_across(mesh, triangle->facing[side]);
            prefetch_vertex(mesh, triangle->corners[side]);
        }
    }
    const size_t first_ring = count;
    for (size_t i = 0; i < count; i++) {
        const disperse_triangle *triangle = &mesh->triangles[links[i] / 4];
        prefetch_vertex(mesh, triangle->corners[links[i] % 4]);
        for (size_t turn = 1; i < first_ring && turn < 3; turn++) {
            links[count++] = prefetch_across(mesh, triangle->facing[(links[i] % 4 + turn) % 3]);
        }
    }
}

static bool scan(disperse_empty_circles *circles) {
    const size_t count = circles->mesh.triangle_count;
    while (circles->due_count < DISPERSE_EMPTY_CIRCLES_BATCH && circles->scanned < count) {
        const unsigned char *found =
            memchr(circles->marks + circles->scanned, (int)(circles->level % MARKS),
                   count - circles->scanned);
        circles->scanned = found ? (size_t)(found - circles->marks) + 1 : count;
        if (found) {
            circles->due[circles->due_count++] = (uint32_t)(circles->scanned - 1);
            disperse_prefetch(&circles->mesh.triangles[circles->scanned - 1]);
        }
    }
    if (circles->due_count == 0 && circles->scan_again) {
        circles->scan_again = false;
        circles->scanned = 0;
        return true;
    }
    prefetch_due(circles);
    return circles->due_count > 0;
}

/* Describes a triangle that is marked as due, or marks it for later. */
static bool examine(disperse_empty_circles *circles, size_t triangle, double rim_width,
                    disperse_empty_circle *circle) {
    const disperse_delaunay *mesh = &circles->mesh;
    const double squared_radius = empty_circle(circles, triangle, circle->centre);
    if (level_of(squared_radius) < circles->level) {
        mark(circles, triangle);
        return false;
    }
    const uint32_t *corners = mesh->triangles[triangle].corners;
    const disperse_vertex *origin = &mesh->vertices[corners[0]];
    const double radius = sqrt(squared_radius) * circles->unscale;
    if (circles->is_globe) {
        disperse_sphere_normalise(circle->centre);
    }
    circle->triangle = triangle;
    /* A corner's depth usually shows that the centre is well inside, which saves a query. */
    const disperse_domain *domain = circles->sequence->domain;
    const double deepest =
        disperse_max(origin->depth, disperse_max(mesh->vertices[corners[1]].depth,
                                                 mesh->vertices[corners[2]].depth));
    circle->depth = deepest - radius - domain->resolution;
    if (circle->depth < rim_width) {
        circle->depth = domain->shape->depth(domain, circle->centre);
    }
    if (circle->depth >= circles->sequence->margin_share * radius) {
        return true;
    }
    circles->marks[triangle] = NEVER;
    return false;
}

bool disperse_empty_circles_next(disperse_empty_circles *circles, double rim_width,
                                 disperse_empty_circle *circle) {
    do {
        for (; circles->due_count > 0; circles->due_count--) {
            const size_t triangle = circles->due[circles->due_count - 1];
            if (circles->marks[triangle] == circles->level % MARKS &&
                examine(circles, triangle, rim_width, circle)) {
                return true;
            }
        }
    } while (scan(circles));
    return false;
}

double disperse_empty_circles_next_floor(const disperse_empty_circles *circles) {
    const uint64_t bits = (circles->level - 1) << LEVEL_SHIFT;
    double squared_radius = 0;
    memcpy(&squared_radius, &bits, sizeof bits);
    return sqrt(squared_radius) * circles->unscale;
}

static void set_largest(disperse_empty_circles *circles, double ceiling) {
    const double radius = (1 + DISPERSE_EMPTY_CIRCLES_STEP) * ceiling * circles->scale;
    circles->largest = radius * radius;
}

void disperse_empty_circles_descend(disperse_empty_circles *circles, double ceiling) {
    circles->level--;
    circles->scanned = 0;
    set_largest(circles, ceiling);
}

static disperse_vertex vertex_at(const disperse_empty_circles *circles,
                                 const disperse_empty_circle *circle) {
    const double scale = circles->scale * (circles->is_globe ? 2 / (1 + circle->centre[2]) : 1);
    return (disperse_vertex){circle->centre[0] * scale, circle->centre[1] * scale, circle->depth};
}

/* A squared chord is the square in the mesh times this, for each of its ends. */
static double shrinkage(const disperse_empty_circles *circles, const disperse_vertex *at) {
    const double half = circles->unscale / 2;
    return circles->is_globe ? 1 / (1 + (at->x * at->x + at->y * at->y) * half * half) : 1;
}

static bool reserve(disperse_empty_circles *circles, size_t more) {
    const disperse_allocator *allocator = &circles->sequence->allocator;
    return disperse_delaunay_reserve(&circles->mesh, allocator, more) &&
           DISPERSE_RESERVE(allocator, circles->marks, circles->mark_capacity,
                            circles->mesh.triangle_capacity);
}

disperse_status disperse_empty_circles_prepare(disperse_empty_circles *circles,
                                               disperse_empty_circle *circle) {
    if (circles->mesh.vertex_count == DISPERSE_DELAUNAY_MAX_VERTICES) {
        return DISPERSE_COUNT_LIMIT;
    }
    if (!reserve(circles, 1)) {
        return DISPERSE_NO_MEMORY;
    }
    const disperse_vertex vertex = vertex_at(circles, circle);
    circle->triangle =
        disperse_delaunay_locate(&circles->mesh, circle->triangle, vertex.x, vertex.y);
    return circle->triangle != DISPERSE_NONE ? DISPERSE_OK : DISPERSE_PRECISION_LIMIT;
}

double disperse_empty_circles_fill(disperse_empty_circles *circles,
                                   const disperse_empty_circle *circle) {
    disperse_delaunay *mesh = &circles->mesh;
    const disperse_vertex vertex = vertex_at(circles, circle);
    disperse_delaunay_insert(mesh, circle->triangle, vertex);
    double least = INFINITY;
    size_t at = circle->triangle;
    do {
        DISPERSE_ASSERT(mesh->triangles[at].corners[0] == mesh->vertex_count - 1);
        mark(circles, at);
        const disperse_vertex *other = &mesh->vertices[mesh->triangles[at].corners[1]];
        least = disperse_min(least, squared_distance(&vertex, other) * shrinkage(circles, other));
        at = disperse_delaunay_next_around(mesh, at);
    } while (at != circle->triangle);
    return sqrt(least * shrinkage(circles, &vertex)) * circles->unscale;
}

static bool repeats_a_corner(const disperse_empty_circles *circles,
                             const disperse_empty_circle *obstacle) {
    const disperse_vertex vertex = vertex_at(circles, obstacle);
    const uint32_t *corners = circles->mesh.triangles[obstacle->triangle].corners;
    double least = INFINITY;
    for (size_t i = 0; i < 3; i++) {
        least = disperse_min(least, squared_distance(&vertex, &circles->mesh.vertices[corners[i]]));
    }
    return least <= coincident * coincident * circles->largest;
}

/* Rounds of eight times as many obstacles, each along Hilbert's curve, keep both walks and flips
 * short. */
static disperse_status triangulate(disperse_empty_circles *circles,
                                   const disperse_point_list *obstacles, disperse_keyed *order) {
    const disperse_domain *domain = circles->sequence->domain;
    for (size_t i = 0; i < obstacles->count; i++) {
        double key =
            disperse_hilbert_key(disperse_point_at(obstacles, i), domain->low, domain->diameter);
        /* One in eight moves a round earlier, ten times at most. */
        for (uint64_t bits = disperse_mix(i) | UINT64_C(1) << 30; bits % 8 == 0; bits /= 8) {
            key -= DISPERSE_HILBERT_KEYS;
        }
        order[i] = (disperse_keyed){key, i};
    }
    disperse_sort(order, obstacles->count, order + obstacles->count);
    disperse_empty_circle obstacle = {.depth = -(double)INFINITY};
    for (size_t i = 0; i < obstacles->count; i++) {
        memcpy(obstacle.centre, disperse_point_at(obstacles, order[i].index),
               domain->dimension * sizeof *obstacle.centre);
        DISPERSE_TRY(disperse_empty_circles_prepare(circles, &obstacle));
        if (!repeats_a_corner(circles, &obstacle)) {
            disperse_empty_circles_fill(circles, &obstacle);
        }
    }
    return DISPERSE_OK;
}

/* From the centre, a distance that takes in every obstacle that matters. */
static double reach_of(const disperse_domain *domain, double ceiling) {
    return 2 * ceiling +
           (disperse_domain_is_globe(domain) ? sqrt(2 - 2 * domain->low[2]) : domain->diameter / 2);
}

bool disperse_empty_circles_fit(const disperse_domain *domain, double ceiling) {
    return disperse_domain_is_globe(domain) ? reach_of(domain, ceiling) < longest_projected_chord
                                            : domain->dimension == 2;
}

disperse_status disperse_empty_circles_start(disperse_empty_circles *circles,
                                             const disperse_sequence *sequence, double ceiling) {
    const disperse_domain *domain = sequence->domain;
    const double reach = reach_of(domain, ceiling);
    circles->is_globe = disperse_domain_is_globe(domain);
    const double extent = circles->is_globe ? reach / sqrt(1 - reach * reach / 4) : reach;
    circles->sequence = sequence;
    circles->unscale = ldexp(1, ilogb(reach));
    circles->scale = 1 / circles->unscale;
    set_largest(circles, ceiling);
    circles->level = level_of(circles->largest);

    disperse_point_list near = {.allocator = &sequence->allocator, .dimension = domain->dimension};
    disperse_keyed *order = NULL;
    if (disperse_obstacles_list(&sequence->obstacles, domain, domain->centre, reach, SIZE_MAX,
                                &near) == DISPERSE_OK &&
        reserve(circles, near.count + 3)) {
        order = disperse_allocate(&sequence->allocator, near.count, 2 * sizeof *order);
    }
    disperse_status status = DISPERSE_NO_MEMORY;
    if (order) {
        disperse_delaunay_enclose(&circles->mesh, domain->centre[0] * circles->scale,
                                  domain->centre[1] * circles->scale, extent * circles->scale);
        status = triangulate(circles, &near, order);
    }
    disperse_release(&sequence->allocator, order);
    disperse_release(&sequence->allocator, near.coordinates);
    if (status != DISPERSE_OK) {
        disperse_empty_circles_free(circles, &sequence->allocator);
    }
    return status;
}

void disperse_empty_circles_free(disperse_empty_circles *circles,
                                 const disperse_allocator *allocator) {
    disperse_delaunay_free(&circles->mesh, allocator);
    disperse_release(allocator, circles->marks);
    *circles = (disperse_empty_circles){0};
}
