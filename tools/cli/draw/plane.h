/* Fitting shapes in the plane to the page, and drawing them. */
#ifndef CLI_DRAW_PLANE_H
#define CLI_DRAW_PLANE_H

#include "draw/page.h"

void cli_draw_plane(cli_run *run, cli_svg *svg, const disperse_report *report);

#endif
