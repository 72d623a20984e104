/* Maps: longitudes and latitudes, projected to suit what is shown. */
#ifndef CLI_DRAW_GLOBE_H
#define CLI_DRAW_GLOBE_H

#include "disperse/domain.h"
#include "draw/marks.h"

/* Projects a finished picture, whose points are in degrees and whose radii and spacing are in
 * metres, and adds the domain, which may be null. `cap` is null, or that domain's centre and
 * radius. */
void cli_svg_project(cli_svg *svg, const disperse_domain *domain, const double *cap);

#endif
