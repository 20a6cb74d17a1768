/* Compiled solvers, kept by what they were made from. A program is built in a folder of its own
 * and renamed into place, so runs at the same time never see half of one. */
#ifndef CLI_CACHE_H
#define CLI_CACHE_H

#include "base/files.h"

typedef struct {
    char *folder, *program;
    bool temporary; /* no cache could be used, so the folder goes with the entry */
} cache_entry;

/* The entry needs cache_entry_clear whether or not this succeeds. */
bool cache_entry_init(cache_entry *entry, const text *key, fault *why);
void cache_entry_clear(cache_entry *entry);

bool cache_entry_is_ready(const cache_entry *entry);

/* `tools` is the part of the key that tells stepsmith, the compiler and the processor. */
bool cache_entry_build(const cache_entry *entry, const file_set *sources, const text *tools,
                       fault *why);

#endif
