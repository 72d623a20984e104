/* The part of `disperse cover` that keeps its points: --events, --levels and --zooms. */
#ifndef CLI_COMMANDS_CLUSTERS_H
#define CLI_COMMANDS_CLUSTERS_H

#include "disperse/cover.h"
#include "read/shape.h"
#include "run.h"

/* The settings have been checked, and `shape` is that of a point. */
void cli_run_clusters(cli_run *run, double radius, const disperse_cover_options *options,
                      const cli_shape *shape);

#endif
