/* Room for a crowd of small circles, in constant time: each takes its bounding square on a shelf.
 *
 * The outline is cut into level shelves, a shelf into blocks, a tall block into shelves again, and
 * so on. Freed blocks join their free neighbours, and an emptied shelf is freed in turn.
 */
#ifndef DISPERSE_PACK_ONLINE_SHELF_ALLOCATOR_H
#define DISPERSE_PACK_ONLINE_SHELF_ALLOCATOR_H

#include "pack/gaps.h"

typedef struct pack_block pack_block;

/* Starts as zeros. Blocks are numbered from 1, and 0 stands for none. */
typedef struct pack_shelves {
    pack_block *blocks;
    size_t count, capacity;
    uint32_t spare; /* the first unused block */
    size_t spare_count;
    uint32_t *bins; /* the first free block of each size */
    size_t circles;
    double tolerance;
    /* Set in empty shelves, it makes them find the same places in far less memory, by forgetting
     * where one circle's block ends and the next starts. Nothing may then be removed. */
    bool rehearsing;
} pack_shelves;

void disperse_pack_shelves_free(pack_shelves *shelves, const disperse_allocator *allocator);

/* Moves `disc` to a free block, and writes the block's number. The outline's size must be from 1
 * to 2. Shelves are cut round the discs in `obstacles`, to which none may be added while a shelf
 * is in use. `snug` says that no larger circle is expected soon. A failure changes nothing. */
disperse_status disperse_pack_shelves_place(pack_shelves *shelves,
                                            const disperse_allocator *allocator,
                                            pack_gaps *obstacles, bool snug, pack_disc *disc,
                                            uint32_t *block);

/* Empties the shelves, with room to repeat a rehearsal among these obstacles without fail. False,
 * with no circle disturbed, when memory runs out. */
bool disperse_pack_shelves_restart(pack_shelves *shelves, const disperse_allocator *allocator,
                                   const pack_gaps *obstacles, const pack_shelves *rehearsal);

/* Makes a block that was just placed go when `*owner` does, which may be none, and changes that. */
void disperse_pack_shelves_tie(pack_shelves *shelves, uint32_t block, uint32_t *owner);

/* Frees a block, if any, and those tied to it. Amortised O(1) each. */
void disperse_pack_shelves_remove(pack_shelves *shelves, uint32_t block);

#endif
