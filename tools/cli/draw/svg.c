#include "draw/svg.h"

#include "draw/plane.h"
#include "draw/spans.h"

#include <stdlib.h>

void cli_svg_write(cli_run *run, cli_svg *svg, const disperse_report *report) {
    if (run->draws && !run->stopped) {
        if (svg->cycle > 0 || svg->extent[0] < svg->extent[1] ||
            (svg->count > 0 && svg->marks[0].kind == MARK_SPAN)) {
            cli_draw_spans(run, svg, report);
        } else {
            cli_draw_plane(run, svg, report);
        }
    }
    free(svg->marks);
    free(svg->edges);
    free(svg->text);
    *svg = (cli_svg){0};
}
