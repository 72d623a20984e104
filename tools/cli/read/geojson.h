/* Polygons in GeoJSON. */
#ifndef CLI_READ_GEOJSON_H
#define CLI_READ_GEOJSON_H

#include "read/rings.h"

bool cli_read_geojson(cli_source *source, cli_rings *rings);

#endif
