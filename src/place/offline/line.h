/* Exact layouts on a segment or a cycle. */
#ifndef DISPERSE_PLACE_OFFLINE_LINE_H
#define DISPERSE_PLACE_OFFLINE_LINE_H

#include "core/sort.h"
#include "place/offline/layout.h"

/* The existing points in order, between two end marks. The caller frees `stops`. */
typedef struct disperse_line {
    const disperse_setting *setting;
    disperse_keyed *stops;
    size_t gap_count;
} disperse_line;

/* False when memory runs out. */
bool disperse_line_start(disperse_line *line, const disperse_setting *setting);

/* The most points that fit when each gap is `slack` longer. Writes the first `room` of them. */
double disperse_line_lay(const disperse_line *line, double spacing, double slack, size_t room,
                         double *points);

#endif
