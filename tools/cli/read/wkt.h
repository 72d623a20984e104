/* Polygons in well-known text. */
#ifndef CLI_READ_WKT_H
#define CLI_READ_WKT_H

#include "read/rings.h"

bool cli_looks_like_wkt(const char *text);
bool cli_read_wkt(cli_source *source, cli_rings *rings);

#endif
