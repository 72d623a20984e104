/* What the two halves of `disperse cover` share. cover.c has the options, and the covers that keep
 * only their balls. clusters.c has those that keep their points: --events, --levels and --zooms. */
#ifndef CLI_COMMANDS_COVERING_H
#define CLI_COMMANDS_COVERING_H

#include "cli.h"
#include "disperse/cover.h"

typedef struct cli_covering {
    cli_run *run;
    size_t dimension;
    double radius;
    disperse_cover_options options;
    cli_shape shape; /* of a point */
    cli_ids openers; /* the cells of --carry for a table of balls */

    /* The balls at the end, where they are written or drawn. The run owns the arrays. */
    size_t ball_count;
    double *centres;
    size_t *counts;
    /* The points and the ball of each, where they are kept for a picture or --offline. */
    cli_rows points;
    size_t *balls;
    size_t ball_capacity;
} cli_covering;

/* Keeps the carried cells of the first row that is noted for a ball, under the ball's handle, which
 * is not 0. */
void cli_note_opener(cli_covering *job, cli_id id, disperse_id ball);
void cli_forget_opener(cli_covering *job, disperse_id ball);

/* Makes room for `ball_count` centres and counts. */
void cli_reserve_balls(cli_covering *job, size_t ball_count);

/* Draws the balls, which are those of `level`, with their points, or else with their counts. */
void cli_draw_cover(const cli_covering *job, size_t level, const disperse_report *report);

/* In clusters.c. The settings have been checked. */
void cli_run_clusters(cli_covering *cover);

#endif
