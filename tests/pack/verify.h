/* An independent check of a packing. It works in the caller's coordinates, in long double, and
 * shares no code with the library. Each function that checks returns null, or what is wrong. */
#ifndef TESTS_PACK_VERIFY_H
#define TESTS_PACK_VERIFY_H

#include "disperse/pack.h"

/* The area of circles that must fit, for any container but a nearly right triangle. */
double verify_capacity(const disperse_pack_container *container);

/* Circles with a NaN centre are passed over. */
const char *verify_packing(const disperse_pack_container *container, size_t count,
                           const double *centres, const double *radii);

/* Checks only that the circles are `gap` apart, to the tolerance of this container. */
const char *verify_gap(const disperse_pack_container *container, double gap, size_t count,
                       const double *centres, const double *radii);

/* Checks all that disperse_pack_solve wrote and returned. The container may be null. */
const char *verify_solution(const disperse_pack_container *container, size_t count,
                            const double *radii, const double *centres, disperse_status status,
                            const disperse_report *report, const disperse_pack_figures *figures);

/* A client that knows a packing only from the answers and the moves that it is given. */
typedef struct pack_client {
    disperse_pack *pack;
    disperse_pack_container container;
    double gap;
    size_t count, capacity;
    disperse_id *ids;
    double *centres, *radii;
    double inserted_area, moved_area;
    disperse_status status; /* of the latest call */
} pack_client;

/* On failure there is nothing to close. */
disperse_status client_open(pack_client *client, const disperse_pack_container *container,
                            const disperse_pack_options *options);
void client_close(pack_client *client);

/* These check the answer, but not the whole packing. Removing puts the last circle at `index`. */
const char *client_add(pack_client *client, double radius);
const char *client_resize(pack_client *client, size_t index, double radius);
const char *client_remove(pack_client *client, size_t index);

/* Carries on in a new handle that is restored from the client's circles, and verifies that. */
const char *client_restart(pack_client *client, const disperse_pack_options *options);

/* Checks the packing, and that the handle's layout and figures are the client's. */
const char *client_verify(const pack_client *client);

#endif
