#include "intervals/labels/row.h"

/* A label passes at most this many others at once, which keeps a sweep linear. */
enum { LONGEST_JUMP = 24 };

/* Untangling starts no sweep after this many labels were swept, which takes a few seconds at most.
 */
enum { UNTANGLING_WORK = 6000000 };

static double turns_at(const disperse_row *row, ptrdiff_t position) {
    return (position >= (ptrdiff_t)row->count) - (position < 0);
}

static disperse_label *stored(const disperse_row *row, ptrdiff_t position) {
    return &row->labels[position - (ptrdiff_t)turns_at(row, position) * (ptrdiff_t)row->count];
}

/* Beyond the ends of a line, there is a label infinitely far away. */
disperse_label disperse_row_at(const disperse_row *row, ptrdiff_t position) {
    const double turns = turns_at(row, position);
    return turns == 0 || row->cycle > 0 ? disperse_label_turned(*stored(row, position), turns)
                                        : (disperse_label){.point.at = turns * (double)INFINITY};
}

static void put(disperse_row *row, ptrdiff_t position, disperse_label label) {
    *stored(row, position) = disperse_label_turned(label, -turns_at(row, position));
}

/* What its interval and the walls leave to a label's point. */
static disperse_bearing lowest(const disperse_row *row, const disperse_label *label) {
    const double wall = disperse_add_up(row->walls[0], row->scale * label->length / 2);
    return (disperse_bearing){label->lo.turns, disperse_max(label->lo.at, wall)};
}

static disperse_bearing highest(const disperse_row *row, const disperse_label *label) {
    const double wall = disperse_add_down(row->walls[1], -row->scale * label->length / 2);
    return (disperse_bearing){label->hi.turns, disperse_min(label->hi.at, wall)};
}

/* The first place for a label that follows `previous`, and the last for one that `next` follows. */
static disperse_bearing after(const disperse_row *row, disperse_label previous,
                              const disperse_label *label) {
    const double pitch = row->scale * disperse_row_pitch(row, &previous, label);
    disperse_bearing place = {previous.point.turns, disperse_add_up(previous.point.at, pitch)};
    if (row->cycle > 0 && place.at >= row->cycle) {
        const double past = disperse_add_up(disperse_add_up(previous.point.at, -row->cycle), pitch);
        place = (disperse_bearing){place.turns + 1, disperse_max(past, 0)};
    }
    return disperse_later(place, lowest(row, label));
}

static disperse_bearing before(const disperse_row *row, disperse_label next,
                               const disperse_label *label) {
    const double pitch = row->scale * disperse_row_pitch(row, label, &next);
    disperse_bearing place = {next.point.turns, disperse_add_down(next.point.at, -pitch)};
    if (row->cycle > 0 && place.at < 0) {
        place = (disperse_bearing){place.turns - 1, disperse_add_down(row->cycle, place.at)};
    }
    return disperse_earlier(place, highest(row, label));
}

/* A push travels less than once round a dial, so two laps carry all of them. */
static ptrdiff_t sweep_length(const disperse_row *row) {
    return (ptrdiff_t)row->count * (row->cycle > 0 ? 2 : 1);
}

/* Puts every point as early as it can be. */
static bool fits(const disperse_row *row) {
    disperse_sum total = {0};
    disperse_label previous = {.point = lowest(row, row->labels)};
    previous.point.at = -(double)INFINITY;
    for (ptrdiff_t position = 0; position < sweep_length(row); position++) {
        disperse_label label = disperse_row_at(row, position);
        label.point = after(row, previous, &label);
        if (position >= (ptrdiff_t)row->count) {
            disperse_sum_add(&total, row->scale * disperse_row_pitch(row, &previous, &label));
        }
        if (disperse_is_before(highest(row, &label), label.point)) {
            return false;
        }
        previous = label;
    }
    return disperse_sum_value(total) <= row->cycle;
}

void disperse_row_fit(disperse_row *row) {
    int64_t kept = -1;
    int64_t lost = disperse_number_of(1) + 1;
    for (int64_t tried = lost - 1; lost - kept > 1;
         tried = kept < 0 ? 0 : kept + (lost - kept) / 2) {
        row->scale = disperse_double_of(tried);
        *(fits(row) ? &kept : &lost) = tried;
    }
    row->scale = kept < 0 ? -1 : disperse_double_of(kept);
}

static double place_of(const disperse_block *block) {
    return disperse_clamp(block->wanted, block->low, block->high);
}

static double step_from(const disperse_row *row, size_t position) {
    const size_t last = row->count - 1;
    return row->scale * disperse_row_pitch(row, &row->labels[position],
                                           &row->labels[position < last ? position + 1 : 0]);
}

/* Joins the block at `top` to those that it overlaps, back to `bottom`. Returns where it ends up.
 */
static disperse_block *join(const disperse_block *bottom, disperse_block *top) {
    for (; top > bottom && place_of(top - 1) + top[-1].width > place_of(top); top--) {
        disperse_block *both = top - 1;
        both->count += top->count;
        both->wanted +=
            (top->wanted - both->width - both->wanted) * (double)top->count / (double)both->count;
        both->low = disperse_max(both->low, top->low - both->width);
        both->high = disperse_min(both->high, top->high - both->width);
        both->width += top->width;
    }
    return top;
}

static void lay_out(disperse_row *row, const disperse_block *block) {
    const double cycle = row->cycle;
    disperse_sum place = {.rounded = place_of(block)};
    for (size_t position = block->first; position < block->first + block->count; position++) {
        disperse_label label = disperse_row_at(row, (ptrdiff_t)position);
        label.point = block->count == 1 ? label.target
                                        : disperse_bearing_of(disperse_sum_value(place), cycle);
        label.point = disperse_earlier(disperse_later(label.point, lowest(row, &label)),
                                       highest(row, &label));
        put(row, (ptrdiff_t)position, label);
        disperse_sum_add(&place, step_from(row, position % row->count));
    }
}

/* Pools adjacent violators. On a dial, the first block then goes round to meet the last. */
void disperse_row_pool(disperse_row *row) {
    const double cycle = row->cycle;
    disperse_block *bottom = row->blocks;
    disperse_block *end = bottom;
    for (size_t position = 0; position < row->count; position++) {
        const disperse_label *label = &row->labels[position];
        *end = (disperse_block){.first = position,
                                .count = 1,
                                .wanted = disperse_unrolled(label->target, cycle),
                                .low = disperse_unrolled(lowest(row, label), cycle),
                                .high = disperse_unrolled(highest(row, label), cycle),
                                .width = step_from(row, position)};
        end = join(bottom, end) + 1;
    }
    while (cycle > 0 && end - bottom > 1 &&
           place_of(end - 1) + end[-1].width > place_of(bottom) + cycle) {
        *end = *bottom++;
        end->first += row->count;
        end->wanted += cycle;
        end->low += cycle;
        end->high += cycle;
        end = join(bottom, end) + 1;
    }
    for (row->block_count = 0; bottom < end; bottom++) {
        lay_out(row, bottom);
        row->blocks[row->block_count++] = *bottom;
    }
}

void disperse_row_tidy(disperse_row *row) {
    for (ptrdiff_t position = 1; position < sweep_length(row); position++) {
        disperse_label label = disperse_row_at(row, position);
        label.point =
            disperse_later(label.point, after(row, disperse_row_at(row, position - 1), &label));
        put(row, position, label);
    }
    const ptrdiff_t last = (ptrdiff_t)row->count - 1;
    for (ptrdiff_t position = last; position > last - sweep_length(row); position--) {
        disperse_label label = disperse_row_at(row, position);
        label.point =
            disperse_earlier(label.point, before(row, disperse_row_at(row, position + 1), &label));
        label.point = disperse_later(label.point, lowest(row, &label));
        put(row, position, label);
    }
}

static bool belongs_before(const disperse_label *a, const disperse_label *b) {
    return disperse_is_before(a->target, b->target) ||
           (!disperse_is_before(b->target, a->target) && a->index < b->index);
}

/* Moves a label past the fewest of the next that let the row fit, if all belong before it. */
static bool jump(disperse_row *row, ptrdiff_t start) {
    const ptrdiff_t room = (ptrdiff_t)row->count - (row->cycle > 0 ? 1 : start);
    disperse_label jumper = disperse_row_at(row, start);
    disperse_label passed[LONGEST_JUMP + 1];
    passed[0] = disperse_row_at(row, start - 1);
    for (ptrdiff_t count = 1; count < room && count <= LONGEST_JUMP; count++) {
        disperse_label *label = &passed[count];
        *label = disperse_row_at(row, start + count);
        label->point = after(row, passed[count - 1], label);
        if (!belongs_before(label, &jumper) ||
            disperse_is_before(highest(row, label), label->point)) {
            return false;
        }
        jumper.point = after(row, *label, &jumper);
        if (!disperse_is_before(before(row, disperse_row_at(row, start + count + 1), &jumper),
                                jumper.point)) {
            for (put(row, start + count, jumper); count > 0; count--) {
                put(row, start + count - 1, passed[count]);
            }
            return true;
        }
    }
    return false;
}

/* With the labels before a stretch as early as they can be, and those after it as late, the stretch
 * has all the room there is. */
static bool sweep(disperse_row *row, ptrdiff_t start) {
    const ptrdiff_t end = start + (ptrdiff_t)row->count;
    bool moved = false;
    for (ptrdiff_t position = end; position-- > start;) {
        disperse_label label = disperse_row_at(row, position);
        label.point =
            disperse_later(label.point, before(row, disperse_row_at(row, position + 1), &label));
        put(row, position, label);
    }
    for (ptrdiff_t position = start; position < end; position++) {
        disperse_label label = disperse_row_at(row, position);
        label.point = after(row, disperse_row_at(row, position - 1), &label);
        put(row, position, label);
        moved |= jump(row, position);
    }
    return moved;
}

/* Round a dial, a sweep ends against the labels that it began with. So another starts opposite. */
void disperse_row_untangle(disperse_row *row) {
    bool moved = true;
    for (ptrdiff_t work = 0; moved && work < UNTANGLING_WORK; work += sweep_length(row)) {
        moved = sweep(row, 0);
        moved |= row->cycle > 0 && sweep(row, -(ptrdiff_t)row->count / 2);
    }
}
