/* The nodes that a message is about. */
#ifndef NNM_IO_INTERFACE_ROLL_H
#define NNM_IO_INTERFACE_ROLL_H

#include <stdio.h>
#include <string.h>

/* All zero is empty. A message has room for two. */
struct roll {
    int count, named;
    size_t length; /* of the text before its count of the rest */
    char text[320];
};

/* Leaves "node 3", "nodes 3, 4" or "nodes 3, 4 and 7 more". */
static inline void roll_add(struct roll *roll, int number)
{
    enum { RESERVE = 40 };
    char *text = roll->text;
    if (roll->count++ == 1) {
        memmove(text + strlen("nodes"), text + strlen("node"), roll->length++);
        text[strlen("node")] = 's';
    }
    const size_t room = sizeof roll->text - roll->length;
    if (room < RESERVE) {
        snprintf(text + roll->length, room, " and %d more", roll->count - roll->named);
        return;
    }
    roll->length += snprintf(text + roll->length, room, roll->named++ ? ", %d" : "node %d", number);
}

#endif
