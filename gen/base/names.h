/* A table from names to numbers, by hashing. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *name;
    size_t number;
} name_slot;

/* Starts as {0}, or with `ignores_case` set. */
typedef struct {
    bool ignores_case;
    name_slot *slots;
    size_t count, slot_count;
} name_table;

void name_table_clear(name_table *table);

/* The name's number, valid until the next addition; NULL if it has none. */
size_t *name_table_find(const name_table *table, const char *name);

/* Copies the name. False, with nothing changed, if the table has it already. */
bool name_table_add(name_table *table, const char *name, size_t number);

#endif
