/* Half-planes become a polygon, and so gain its index, outline and bounds. */
#ifndef DISPERSE_DOMAIN_POLYTOPE_HALFPLANES_H
#define DISPERSE_DOMAIN_POLYTOPE_HALFPLANES_H

#include "disperse/domain.h"

/* `rows` have unit normals, and bound a region with `centre` inside. */
disperse_status disperse_halfplanes_polygon(size_t count, const double *rows, const double *centre,
                                            const disperse_domain_options *options,
                                            disperse_domain **domain);

#endif
