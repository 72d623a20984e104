/* The columns of --carry: finding them, and packing a row's cells to travel with its id. */
#ifndef CLI_READ_CARRY_H
#define CLI_READ_CARRY_H

#include "read/layout.h"

/* Adds the carried columns to a layout and gives the writer their names, if this file supplies
 * them. `header` may be null, and the layout empty. False, with the problem, if one is missing. */
bool cli_choose_carried(cli_layout *layout, cli_source *source, const cli_wish *wish,
                        const cli_record *header, cli_problem *problem);

const char *cli_pack_carried(cli_layout *layout, const cli_run *run, const cli_record *row);

/* The row's id, or `number` where there is no column of ids, with its carried cells. It is valid
 * until the next row's. */
static inline cli_id cli_id_of_row(cli_layout *layout, const cli_run *run, const cli_record *row,
                                   size_t number) {
    const char *carried = layout->carried_count > 0 ? cli_pack_carried(layout, run, row) : NULL;
    const cli_id id = layout->id == DISPERSE_NONE
                          ? cli_numbered(number)
                          : cli_field_id(cli_field_at(row, layout->id), run->is_raw);
    return (cli_id){id.text, id.length, carried};
}

#endif
