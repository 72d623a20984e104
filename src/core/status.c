#include "disperse/core.h"

const char *disperse_status_message(disperse_status status) {
    switch (status) {
    case DISPERSE_OK:
        return "success";
    case DISPERSE_NO_MEMORY:
        return "out of memory";
    case DISPERSE_BAD_ARGUMENT:
        return "an argument is missing or outside its range";
    case DISPERSE_BAD_DIMENSION:
        return "the number of dimensions is not supported";
    case DISPERSE_WRONG_ALGORITHM:
        return "the algorithm does not fit the domain or the other options";
    case DISPERSE_SHORT_BUFFER:
        return "the output array is too short";
    case DISPERSE_NOT_FINITE:
        return "a number is not finite";
    case DISPERSE_TOO_LARGE:
        return "a number is past the limit on magnitude";
    case DISPERSE_UNKNOWN_ID:
        return "the id is unknown or already removed";
    case DISPERSE_NEGATIVE_RADIUS:
        return "the radius is negative";
    case DISPERSE_ZERO_RADIUS:
        return "the radius is zero";
    case DISPERSE_BAD_INTERVAL:
        return "the interval ends before it starts";
    case DISPERSE_BAD_STAY:
        return "the departure is not after the arrival";
    case DISPERSE_BAD_LATITUDE:
        return "the latitude is past 90 degrees; are the coordinates swapped, or projected?";
    case DISPERSE_NOT_INTEGER:
        return "a lattice coordinate is not a whole number";
    case DISPERSE_NESTED_ARCS:
        return "one arc lies strictly inside another";
    case DISPERSE_NEGATIVE_SIZE:
        return "the size is negative";
    case DISPERSE_ZERO_VECTOR:
        return "a vector of zeros has no direction";
    case DISPERSE_IMPOSSIBLE_STATE:
        return "the item cannot be where it is said to be";
    case DISPERSE_EMPTY_DOMAIN:
        return "the region is empty: it has no interior";
    case DISPERSE_UNBOUNDED_DOMAIN:
        return "the region is unbounded";
    case DISPERSE_ACUTE_TRIANGLE:
        return "the triangle is acute, and the packing guarantee needs a right or obtuse one";
    case DISPERSE_OBTUSE_TRIANGLE:
        return "the triangle is obtuse, and online packing needs a right one";
    case DISPERSE_PRECISION_LIMIT:
        return "the distances are too small for double precision at these coordinates";
    case DISPERSE_WORK_LIMIT:
        return "the work limit was reached";
    case DISPERSE_COUNT_LIMIT:
        return "there are more items than the limit allows";
    case DISPERSE_NO_ROOM:
        return "the item does not fit";
    case DISPERSE_NOT_FOUND:
        return "nothing was found";
    case DISPERSE_NOT_REACHED:
        return "the separation was not reached";
    case DISPERSE_CANCELLED:
        return "cancelled";
    }
    return "unknown status";
}
