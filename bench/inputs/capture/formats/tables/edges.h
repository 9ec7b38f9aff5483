/* Slow, legal edges for a table's traffic. */
#ifndef OCS_CAPTURE_FORMATS_TABLES_EDGES_H
#define OCS_CAPTURE_FORMATS_TABLES_EDGES_H

#include "oledcosim/ref.h"

typedef struct ocs_edges {
    ocs_bus bus;
    ocs_edge now;
    bool is_open;      /* after a START, or with CS# low */
    bool awaits_ack;   /* any other call first makes it low */
    ocs_edge list[96]; /* room for a STOP, a START and two bytes; the caller empties it */
    size_t count;
} ocs_edges;

/* Lists the idle levels. */
void ocs_edges_begin(ocs_edges *edges, ocs_bus bus);
/* Ends the transfer, if one is open. */
void ocs_edges_stop(ocs_edges *edges);

void ocs_edges_i2c_start(ocs_edges *edges);
void ocs_edges_i2c_byte(ocs_edges *edges, unsigned byte);
void ocs_edges_i2c_ack(ocs_edges *edges, bool level);

/* On the other buses. It lowers CS# if need be. */
void ocs_edges_word(ocs_edges *edges, unsigned word, unsigned bits, bool is_data);

#endif
