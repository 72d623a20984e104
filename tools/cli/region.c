#include "region.h"

#include "numbers/numbers.h"
#include "read/polygon.h"
#include "system/system.h"
#include "write/rows.h"

#include <math.h>
#include <string.h>

/* The first six are in the order of cli_region_kind, and the algorithms in that of their enum. */
const cli_option cli_region_options[] = {
    {"box", CLI_TEXT, "LO:HI[,LO:HI...]", "DOMAIN: a segment, a rectangle or a box"},
    {"ball", CLI_TEXT, "X[,Y...]:R", "DOMAIN: the points within R of a centre"},
    {"cycle", CLI_POSITIVE, "LENGTH", "DOMAIN: 0 to LENGTH with the ends joined"},
    {"polygon", CLI_TEXT, "FILE", "DOMAIN: GeoJSON, WKT or rows of vertices"},
    {"halfspaces", CLI_TEXT, "FILE", "DOMAIN: rows a1 ... ak b, each meaning a.x <= b"},
    {"among", CLI_TEXT, "FILE", "DOMAIN: given sites, one a row; rows gain the column site"},
    {"geo", CLI_FLAG, NULL, CLI_GEO_HELP "; without a DOMAIN, the whole globe"},
    {"algorithm", CLI_CHOICE, "auto|log|harmonic|grid|greedy|sample|drift|cosets",
     "log and harmonic need a segment or a cycle, grid and drift a square, and cosets a cube; "
     "sample and cosets have no guarantee"},
    {"epsilon", CLI_FRACTION, "E",
     "a smaller E gives greedy and harmonic a better guarantee, and takes longer"},
    {"no-boundary", CLI_FLAG, NULL, "distance to the boundary does not count"},
    {"margin", CLI_TEXT, "M|half",
     "the boundary does not count, but points keep M from it, or half their spacing"},
    {"normalize", CLI_FLAG, NULL,
     "measure distances with each axis of a --box or --among scaled to 0...1"},
    {"existing", CLI_TEXT, "FILE", "points that are already there, to keep clear of"},
    {"seed", CLI_WHOLE, "N",
     "the seed of the random choices, where the algorithm makes any (default 0)"},
    {0}};

#define DOMAINS "box ball cycle polygon halfspaces among"

static const cli_rule rules[] = {
    {DOMAINS, CLI_NOT_WITH, DOMAINS, "each is a whole DOMAIN"},
    {"geo", CLI_NOT_WITH, "normalize cycle halfspaces", "--geo measures metres on the globe"},
    {"normalize", CLI_NEEDS, "box among", "it scales their axes"},
    {"margin", CLI_NOT_WITH, "among", "a margin is kept from a boundary, and --among has none"},
    {"margin", CLI_NOT_WITH, "no-boundary", "--no-boundary is --margin 0"},
    {"margin", CLI_IDLE_WITH, "cycle", "a cycle has no boundary"},
    {"epsilon", CLI_IDLE_WITH, "among algorithm=log|grid|sample|drift|cosets",
     "it is for harmonic, and for greedy in a region"},
    {0}};

static const char too_many_crossings[] =
    "the work limit for tracing a boundary was reached: the edges cross or touch too often; check "
    "that the vertices are in order along each ring, or simplify the polygon";
static const char too_many_halfspaces[] =
    "the work limit for linear programs was reached: there are too many half-spaces for this "
    "dimension; leave out those that are redundant";

static bool check_option(cli_run *run, const cli_region *region, disperse_status status) {
    const char *name = cli_region_options[region->kind].name;
    if (status == DISPERSE_OK || status == DISPERSE_NO_MEMORY) {
        return cli_check(run, status);
    }
    const char *cause =
        status == DISPERSE_BAD_DIMENSION
            ? (region->is_geo ? "--geo takes a longitude and a latitude"
                              : "a domain has 1 to 64 dimensions")
        : status == DISPERSE_BAD_LATITUDE ? "a latitude is past 90 degrees; --geo takes lon,lat in "
                                            "that order, not projected coordinates"
        : status == DISPERSE_TOO_LARGE && region->is_geo
            ? "a longitude is past 720 degrees, or a ring winds that far"
        : status == DISPERSE_PRECISION_LIMIT && region->kind == CLI_BOX && region->may_normalize
            ? "a side is too short for the precision of the largest coordinate; if the axes have "
              "different units, give --normalize"
        : status == DISPERSE_WORK_LIMIT
            ? (region->kind == CLI_POLYGON ? too_many_crossings : too_many_halfspaces)
            : disperse_status_message(status);
    return region->kind >= CLI_POLYGON ? cli_fail_at(run, cli_text(run, name), 0, "%s", cause)
                                       : cli_usage(run, "--%s: %s", name, cause);
}

static disperse_domain_options options_of(const cli_region *region) {
    return (disperse_domain_options){.allocator = cli_system_allocator(),
                                     .normalize = region->is_normalized,
                                     .geo = region->is_geo};
}

static bool make_box(cli_run *run, const char *text, cli_region *region) {
    const cli_shown whole = cli_show(text, strlen(text));
    size_t dimension = 0;
    for (bool more = true; more; dimension++) {
        const size_t length = strcspn(text, ",");
        double ends[2];
        if (dimension == DISPERSE_DOMAIN_MAX_DIMENSION) {
            return check_option(run, region, DISPERSE_BAD_DIMENSION);
        }
        if (cli_parse_list(text, length, ':', ends, 2) != 2) {
            return cli_usage(run, "--box takes LO:HI for each axis, as in 0:16,0:9, not %s",
                             whole.text);
        }
        if (ends[0] >= ends[1] && !(region->is_geo && dimension == 0)) {
            return cli_usage(run, "--box: the region is empty, since LO is not below HI in %s",
                             cli_show(text, length).text);
        }
        region->low[dimension] = ends[0];
        region->high[dimension] = ends[1];
        more = text[length] == ',';
        text += length + more;
    }
    const disperse_domain_options options = options_of(region);
    return check_option(run, region,
                        disperse_domain_create_box(dimension, region->low, region->high, &options,
                                                   &region->domain));
}

static bool make_ball(cli_run *run, const char *text, cli_region *region) {
    double centre[CLI_MAX_DIMENSION];
    double radius = 0;
    const size_t length = strcspn(text, ":");
    const size_t dimension = cli_parse_list(text, length, ',', centre, CLI_LENGTH(centre));
    if (dimension == 0 || text[length] != ':' ||
        !cli_parse_number(text + length + 1, strlen(text + length + 1), &radius)) {
        return cli_usage(run, "--ball takes a centre and a radius, as in 0,0:1, not %s",
                         cli_show(text, strlen(text)).text);
    }
    const disperse_domain_options options = options_of(region);
    memcpy(region->ball, (double[]){centre[0], centre[dimension > 1], radius}, sizeof region->ball);
    return check_option(
        run, region,
        disperse_domain_create_ball(dimension, centre, radius, &options, &region->domain));
}

static const char as_planar[] =
    "this is read as planar; if it is in degrees, --geo measures true metres";

void cli_warn_if_degrees(cli_run *run, const char *path, const cli_rows *rows, double length) {
    const double most_degrees = 10;
    if (run->has_degrees ||
        !(cli_rows_named(rows, 1, "lat") || cli_rows_named(rows, 1, "latitude"))) {
        return;
    }
    if (length >= most_degrees) {
        cli_warn(run, path ? path : "-", 0, "%s", as_planar);
    } else {
        cli_hint(run, "%s", as_planar);
    }
}

/* Drawn shapes have round coordinates, and maps do not. */
static bool looks_like_degrees(const cli_rings *rings) {
    bool is_round = true;
    for (size_t i = 0; i < 2 * rings->tally.vertices; i++) {
        if (fabs(rings->vertices[i]) > (i % 2 ? 90 : 360)) {
            return false;
        }
        is_round &= rings->vertices[i] == floor(rings->vertices[i]);
    }
    return !is_round;
}

/* A hand-drawn ring from 170 to -170 is meant to cross the 180th meridian more often than not. */
static void warn_of_long_edge(cli_run *run, const char *path, const disperse_domain *domain) {
    size_t count = 0;
    const double *edges = disperse_domain_outline(domain, &count);
    for (const double *edge = edges; count > 0; edge += 4, count--) {
        const double span = fabs(edge[2] - edge[0]);
        if (span > 180 && span < 360) {
            cli_warn(run, path, 0,
                     "the edge between longitudes %g and %g is read the long way round; to cross "
                     "the 180th meridian, write %g for %g",
                     fmax(edge[0], edge[2]), fmin(edge[0], edge[2]), fmin(edge[0], edge[2]) + 360,
                     fmin(edge[0], edge[2]));
            return;
        }
    }
}

static bool make_polygon(cli_run *run, const char *path, cli_region *region) {
    cli_rings rings = {0};
    if (cli_read_polygon(run, path, &rings)) {
        const disperse_polygon polygon = cli_rings_view(&rings);
        const disperse_domain_options options = options_of(region);
        if (check_option(run, region,
                         disperse_domain_create_polygon(&polygon, &options, &region->domain)) &&
            rings.is_geojson && !region->is_geo && looks_like_degrees(&rings)) {
            cli_warn(run, path, 0, "%s", as_planar);
        }
    }
    if (region->domain && region->is_geo) {
        warn_of_long_edge(run, path, region->domain);
    }
    cli_rings_free(&rings);
    return !run->stopped;
}

static bool make_polytope(cli_run *run, const char *path, cli_region *region) {
    cli_rows rows = {0};
    if (cli_load(run, path, &(cli_shape){.is_halfspaces = true}, &rows)) {
        check_option(run, region,
                     rows.count == 0
                         ? DISPERSE_UNBOUNDED_DOMAIN
                         : disperse_domain_create_halfspaces(rows.width - 1, rows.count,
                                                             rows.values, NULL, &region->domain));
    }
    cli_rows_free(&rows);
    return !run->stopped;
}

static disperse_status check_latitude(const void *context, const double *point) {
    (void)context;
    return fabs(point[1]) > 90 ? DISPERSE_BAD_LATITUDE : DISPERSE_OK;
}

static cli_shape shape_of_points(const cli_region *region) {
    return region->is_geo ? (cli_shape){.names = {CLI_NAMES_LON, CLI_NAMES_LAT},
                                        .never_guesses_id = true,
                                        .check = check_latitude}
                          : (cli_shape){.dimension = region->dimension};
}

static size_t line_of_largest(const cli_rows *rows) {
    size_t largest = 0;
    for (size_t i = 0; i < rows->count * rows->width; i++) {
        largest = fabs(rows->values[i]) > fabs(rows->values[largest]) ? i : largest;
    }
    return cli_rows_line(rows, largest / rows->width);
}

static bool make_sites(cli_run *run, const char *path, bool reads_input, cli_region *region) {
    cli_shape shape = shape_of_points(region);
    shape.is_carried = true;
    shape.takes_options = !reads_input;
    const cli_rows *sites = &region->sites;
    if (!cli_load(run, path, &shape, &region->sites)) {
        return false;
    }
    if (sites->count == 0) {
        return cli_fail_at(run, path, 0, "there are no sites");
    }
    cli_warn_if_degrees(run, path, sites, cli_number(run, "separation", 0));
    /* Sites are written as they are kept. What is too large is left for the library to refuse. */
    for (size_t i = 0; region->is_geo && i < sites->count; i++) {
        double *longitude = sites->values + 2 * i;
        *longitude = fabs(*longitude) <= 1e150 ? remainder(*longitude, 360) : *longitude;
    }
    const disperse_domain_options options = options_of(region);
    const disperse_status status = disperse_domain_create_sites(
        sites->width, sites->count, sites->values, &options, &region->domain);
    return status == DISPERSE_TOO_LARGE ? cli_fail_at(run, path, line_of_largest(sites), "%s",
                                                      disperse_status_message(status))
                                        : check_option(run, region, status);
}

/* Leaves the domain null if none is given. */
static bool make_domain(cli_run *run, bool reads_input, cli_region *region) {
    const char *text = NULL;
    for (cli_region_kind kind = CLI_BOX; kind <= CLI_AMONG && !text; kind++) {
        text = cli_text(run, cli_region_options[kind].name);
        region->kind = kind;
    }
    if (!cli_check_rules(run, rules) || !text) {
        return !run->stopped;
    }
    switch (region->kind) {
    case CLI_BOX:
        return make_box(run, text, region);
    case CLI_BALL:
        return make_ball(run, text, region);
    case CLI_CYCLE:
        return check_option(
            run, region,
            disperse_domain_create_cycle(cli_number(run, "cycle", 0), NULL, &region->domain));
    case CLI_POLYGON:
        return make_polygon(run, text, region);
    case CLI_AMONG:
        return make_sites(run, text, reads_input, region);
    default:
        return make_polytope(run, text, region);
    }
}

static bool read_margin(cli_run *run, disperse_place_options *options) {
    const char *text = cli_text(run, "margin");
    options->half_margin = strcmp(text, "half") == 0;
    options->no_boundary = !options->half_margin;
    if (!options->half_margin && !(cli_parse_number(text, strlen(text), &options->margin) &&
                                   options->margin >= 0 && isfinite(options->margin))) {
        return cli_usage(run, "--margin takes a distance of 0 or more, or half, not %s",
                         cli_show(text, strlen(text)).text);
    }
    return true;
}

bool cli_region_read(cli_run *run, bool reads_input, cli_region *region) {
    *region =
        (cli_region){.is_geo = run->has_degrees, .is_normalized = cli_given(run, "normalize")};
    region->may_normalize = !region->is_geo && !region->is_normalized;
    if (!make_domain(run, reads_input, region)) {
        return false;
    }
    if (!region->domain && region->is_geo) {
        region->kind = CLI_BOX;
        make_box(run, "-180:180,-90:90", region);
    }
    if (!region->domain) {
        return cli_usage(
            run, "a DOMAIN is needed: --box, --ball, --cycle, --polygon, --halfspaces or --among");
    }
    region->dimension = disperse_domain_dimension(region->domain);
    disperse_domain_bounds(region->domain, region->low, region->high);
    if (cli_given(run, "existing")) {
        const cli_shape shape = shape_of_points(region);
        cli_load(run, cli_text(run, "existing"), &shape, &region->existing);
    }
    region->options = (disperse_place_options){
        .algorithm = (disperse_place_algorithm)cli_choice(run, "algorithm"),
        .epsilon = cli_number(run, "epsilon", 0),
        .no_boundary = cli_given(run, "no-boundary"),
        .existing = region->existing.values,
        .existing_count = region->existing.count,
        .seed = cli_whole(run, "seed", 0),
        .allocator = cli_system_allocator()};
    return !run->stopped && (!cli_given(run, "margin") || read_margin(run, &region->options));
}

bool cli_region_read_planar(cli_run *run, cli_region *region) {
    *region = (cli_region){.dimension = 2, .is_geo = run->has_degrees};
    if (!make_domain(run, true, region) || !region->domain) {
        return !run->stopped;
    }
    disperse_domain_bounds(region->domain, region->low, region->high);
    return disperse_domain_dimension(region->domain) == 2 ||
           cli_usage(run, "--%s must be planar, as in %s", cli_region_options[region->kind].name,
                     region->kind == CLI_BOX ? "0:16,0:9 (LO:HI for x and for y)" : "0,0:1");
}

void cli_region_free(cli_region *region) {
    disperse_domain_destroy(region->domain);
    cli_rows_free(&region->sites);
    cli_rows_free(&region->existing);
}

void cli_region_put_header(cli_run *run, const cli_region *region, const char *before) {
    cli_put_header(run, before, region->dimension, region->kind == CLI_AMONG ? "site" : "");
}

void cli_region_put(cli_run *run, const cli_region *region, const double *position, size_t site) {
    if (position) {
        cli_put_numbers(run, position, region->dimension);
    } else {
        cli_put_blanks(run, region->dimension);
    }
    if (region->kind == CLI_AMONG) {
        cli_put_id(run, position ? cli_rows_id(&region->sites, site) : CLI_NO_ID);
    }
}

void cli_region_warn_if_thin(cli_run *run, const cli_region *region, double spacing) {
    const double unlike = 20; /* sides that differ less are taken for a shape */
    double thinnest = INFINITY;
    double longest = 0;
    for (size_t axis = 0; axis < region->dimension; axis++) {
        thinnest = fmin(thinnest, region->high[axis] - region->low[axis]);
        longest = fmax(longest, region->high[axis] - region->low[axis]);
    }
    const bool has_boundary = !region->options.no_boundary;
    const double cap = region->options.half_margin ? thinnest : thinnest / 2;
    /* Online, a capped distance falls short of the cap by up to the default epsilon. */
    if (region->kind == CLI_BOX && region->may_normalize && longest >= unlike * thinnest &&
        spacing >= (has_boundary ? 0.75 * cap : unlike * thinnest)) {
        cli_warn(run, "--box", 0,
                 "its thinnest side, %g, %s the distance; if the axes have different units, give "
                 "--normalize",
                 thinnest, has_boundary ? "caps" : "hardly adds to");
    }
}

const char *cli_region_work_limit(const cli_region *region) {
    return region->options.algorithm == DISPERSE_PLACE_SAMPLE
               ? "the work limit for random draws was reached: the region fills too little of its "
                 "bounding box; try --algorithm greedy"
               : "the work limit for greedy's search was reached; try a larger --epsilon, or "
                 "--algorithm sample";
}

bool cli_region_check(cli_run *run, const cli_region *region, disperse_status status) {
    if (status == DISPERSE_WRONG_ALGORITHM && cli_given(run, "algorithm")) {
        return cli_usage(run, "--algorithm %s does not fit: %s", cli_text(run, "algorithm"),
                         region->kind == CLI_AMONG    ? "only greedy takes --among"
                         : region->is_geo             ? "only greedy and sample take --geo"
                         : region->existing.count > 0 ? "only greedy and sample take --existing"
                         : region->options.algorithm == DISPERSE_PLACE_COSETS
                             ? "it needs a --box with equal sides, or with --normalize; with "
                               "--no-boundary they may differ twofold"
                         : region->options.half_margin
                             ? "only greedy, sample and cosets take --margin half"
                         : region->options.algorithm >= DISPERSE_PLACE_GRID
                             ? "it needs a square --box, with its boundary"
                             : "it needs a segment or a cycle");
    }
    if ((status == DISPERSE_EMPTY_DOMAIN || status == DISPERSE_BAD_ARGUMENT) &&
        region->options.margin > 0) {
        return cli_usage(run, "--margin %s leaves no room in the domain", cli_text(run, "margin"));
    }
    if (status == DISPERSE_WORK_LIMIT) {
        return cli_fail(run, "%s", cli_region_work_limit(region));
    }
    if (status == DISPERSE_TOO_LARGE && region->existing.count > 0) {
        return cli_fail_at(run, cli_text(run, "existing"), line_of_largest(&region->existing), "%s",
                           disperse_status_message(status));
    }
    return cli_check(run, status);
}
