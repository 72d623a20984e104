/* Pictures. Add shapes (marks.h) in the data's own coordinates, in any order, then write them. The
 * picture is fitted to the shapes with y up, on white. Dots and strokes are sized by how many there
 * are, ids become tooltips, and when there are few they are printed as well.
 *
 *     cli_svg svg = {0};
 *     cli_svg_disk(&svg, centre, radius, cli_colour(ball), CLI_NO_ID);
 *     cli_svg_dot(&svg, point, cli_colour(ball), id);
 *     cli_svg_write(run, &svg, &report);
 *
 * Points are x, y pairs. From the bottom, the layers are regions, disks, lines, dots and labels.
 */
#ifndef CLI_DRAW_SVG_H
#define CLI_DRAW_SVG_H

#include "draw/marks.h"
#include "run.h"

/* Writes the picture, unless the run has stopped or does not draw, and frees it. The report gives
 * the caption. */
void cli_svg_write(cli_run *run, cli_svg *svg, const disperse_report *report);

#endif
