/* Smallest enclosing disks in the plane and on the globe, for points kept in linked lists. */
#ifndef DISPERSE_COVER_OFFLINE_ENCLOSING_DISK_H
#define DISPERSE_COVER_OFFLINE_ENCLOSING_DISK_H

#include "cover/space.h"

#define COVER_NO_MEMBER UINT32_MAX

/* A point of some disk. In the plane its last coordinate is 0. */
typedef struct disperse_cover_member {
    double position[COVER_EMBEDDED_DIMENSION];
    uint32_t next;
} disperse_cover_member;

typedef struct disperse_cover_disk {
    double position[COVER_EMBEDDED_DIMENSION];
    double centre[2];    /* the same, in the caller's coordinates */
    uint32_t size;       /* when the pass began */
    uint32_t first;      /* COVER_NO_MEMBER when it is empty */
    uint32_t support[3]; /* members that fixed its last enclosing circle; they may repeat */
} disperse_cover_disk;

/* The members of all disks, and the shape that they must fit. */
typedef struct disperse_cover_crowd {
    const disperse_cover_space *space;
    disperse_cover_member *members;
    double limit; /* the squared radius */
} disperse_cover_crowd;

/* Moves a disk to the middle of its members and `guest`, and returns COVER_NO_MEMBER. When they do
 * not fit, it changes nothing and returns a member that is in the way, or else `guest`.
 * O(members), but the support often shows at once that there is no room. */
uint32_t disperse_cover_enclose(const disperse_cover_crowd *crowd, uint32_t guest,
                                disperse_cover_disk *disk);

static inline double disperse_cover_member_distance(const disperse_cover_crowd *crowd,
                                                    uint32_t member, const double *position) {
    return disperse_cover_squared_distance(crowd->space->shape.metric,
                                           crowd->members[member].position, position,
                                           COVER_EMBEDDED_DIMENSION);
}

#endif
