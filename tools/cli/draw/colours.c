#include "draw/svg.h"

#include <math.h>

uint32_t cli_colour(size_t index) {
    static const uint32_t colours[] = {0x2F6DB5, 0xE8883A, 0x2E9C82, 0xD1495B, 0x8461B8,
                                       0xD4A72C, 0x3AA6C9, 0xC765A3, 0x6E9B3A, 0x8C6A55};
    return colours[index % CLI_LENGTH(colours)];
}

uint32_t cli_colour_ramp(double share) {
    static const uint32_t stops[] = {0xF29A2E, 0xE2544A, 0xA8448F, 0x4B55A8, 0x2B86BA};
    const double place = 4 * fmin(fmax(share, 0), 1);
    const size_t below = (size_t)fmin(place, 3);
    const double beyond = place - (double)below;
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double from = stops[below] >> shift & 0xFF;
        const double to = stops[below + 1] >> shift & 0xFF;
        colour |= (uint32_t)lround(from + beyond * (to - from)) << shift;
    }
    return colour;
}
