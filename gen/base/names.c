#include "base/names.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

void name_table_clear(name_table *table)
{
    for (size_t i = 0; i < table->slot_count; i++)
        free(table->slots[i].name);
    free(table->slots);
    *table = (name_table){.ignores_case = table->ignores_case};
}

/* The name's slot, or the empty one where it belongs. The hash is Fowler, Noll and Vo's. */
static name_slot *find_slot(const name_table *table, const char *name)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (const unsigned char *c = (const unsigned char *)name; *c != '\0'; c++)
        hash =
            (hash ^ (uint64_t)(table->ignores_case ? tolower(*c) : *c)) * UINT64_C(0x100000001b3);
    for (size_t at = (size_t)(hash ^ (hash >> 32));; at++) {
        name_slot *slot = &table->slots[at & (table->slot_count - 1)];
        if (slot->name == NULL ||
            (table->ignores_case ? strcasecmp : strcmp)(slot->name, name) == 0)
            return slot;
    }
}

size_t *name_table_find(const name_table *table, const char *name)
{
    name_slot *slot = table->count > 0 ? find_slot(table, name) : NULL;
    return slot != NULL && slot->name != NULL ? &slot->number : NULL;
}

static void grow(name_table *table)
{
    const name_table old = *table;
    table->slot_count = old.slot_count > 0 ? 2 * old.slot_count : 16;
    table->slots = memory_new(table->slot_count, sizeof *table->slots);
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i].name != NULL)
            *find_slot(table, old.slots[i].name) = old.slots[i];
    free(old.slots);
}

bool name_table_add(name_table *table, const char *name, size_t number)
{
    if (2 * table->count >= table->slot_count)
        grow(table);
    name_slot *slot = find_slot(table, name);
    if (slot->name != NULL)
        return false;
    *slot = (name_slot){string_copy(name), number};
    table->count++;
    return true;
}
