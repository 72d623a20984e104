/* The colours of pictures. */
#ifndef CLI_DRAW_COLOURS_H
#define CLI_DRAW_COLOURS_H

#include <stddef.h>
#include <stdint.h>

/* Colours are 0xRRGGBB. */
enum {
    CLI_INK = 0x1F2A44,
    CLI_GREY = 0x98A1B0,
    CLI_BLUE = 0x2F6DB5,
    CLI_RED = 0xD1495B /* for what deserves attention, such as the closest pair */
};

/* Distinct colours for groups, going round after ten. */
uint32_t cli_colour(size_t index);

/* A scale for an order or a size: warm at 0, through purple, to blue at 1. */
uint32_t cli_colour_ramp(double share);

#endif
