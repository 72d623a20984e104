/* Drawing spans along an axis or round a dial. */
#ifndef CLI_DRAW_SPANS_H
#define CLI_DRAW_SPANS_H

#include "draw/page.h"

void cli_draw_spans(cli_run *run, cli_svg *svg, const disperse_report *report);

#endif
