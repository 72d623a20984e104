/* The DOMAIN options, and the other options that place and schedule share. spread and pack declare
 * a few of them. */
#ifndef CLI_REGION_H
#define CLI_REGION_H

#include "disperse/place.h"
#include "draw/svg.h"
#include "options.h"
#include "read/table.h"

extern const cli_option cli_region_options[];

/* For an option's help, so that it reads alike in every command. */
#define CLI_GEO_HELP "coordinates are lon,lat in degrees, and lengths are metres"

typedef enum cli_region_kind {
    CLI_BOX,
    CLI_BALL,
    CLI_CYCLE,
    CLI_POLYGON,
    CLI_HALFSPACES,
    CLI_AMONG
} cli_region_kind;

typedef struct cli_region {
    disperse_domain *domain;
    cli_region_kind kind;
    size_t dimension;
    double low[CLI_MAX_DIMENSION], high[CLI_MAX_DIMENSION];
    bool is_geo, is_normalized, may_normalize;
    double ball[3];    /* the first two coordinates of a --ball, and its radius */
    bool is_unordered; /* the points' order means nothing, so a picture does not show it */
    cli_rows sites, existing;
    disperse_place_options options;
} cli_region;

/* Makes the domain and reads the options. Unless the command `reads_input`, --columns and --id
 * apply to --among. Free it even after a failure. */
bool cli_region_read(cli_run *run, bool reads_input, cli_region *region);

/* For a command that declares only some of the domains: makes a planar one, which stays null if
 * none is given. */
bool cli_region_read_planar(cli_run *run, cli_region *region);
void cli_region_free(cli_region *region);

/* For rows of lon,lat without --geo: a warning if `length` is too long to be meant as degrees, and
 * otherwise a hint. */
void cli_warn_if_degrees(cli_run *run, const char *path, const cli_rows *rows, double length);

/* Names the columns: those in `before`, the coordinates, and with --among the site. */
void cli_region_put_header(cli_run *run, const cli_region *region, const char *before);

/* Ends a row. A null `position` leaves it empty. */
void cli_region_put(cli_run *run, const cli_region *region, const double *position, size_t site);

/* Axes in unlike units leave the thinnest to decide the distance, or to count for nothing. Says so
 * where points this far apart show it. */
void cli_region_warn_if_thin(cli_run *run, const cli_region *region, double spacing);

/* What DISPERSE_WORK_LIMIT means while placing points, and what to do about it. */
const char *cli_region_work_limit(const cli_region *region);

/* As cli_check, for a call that was given the region's options: says which of them is at fault. */
bool cli_region_check(cli_run *run, const cli_region *region, disperse_status status);

/* Draws the domain, if there is one. It comes last, since on the globe it projects the picture. */
void cli_region_draw_domain(cli_svg *svg, const cli_region *region);

/* Draws the existing points, `points` and the domain. */
void cli_region_draw(cli_svg *svg, const cli_region *region, const cli_rows *points);

#endif
