/* Polygon files: GeoJSON, WKT or vertex rows, told apart by their content. */
#ifndef CLI_READ_POLYGON_H
#define CLI_READ_POLYGON_H

#include "read/rings.h"

/* Reads a file that holds at least one ring. False once the run has stopped. */
bool cli_read_polygon(cli_run *run, const char *path, cli_rings *rings);

#endif
