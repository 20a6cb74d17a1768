/* A private folder of compiled files, each kept under a hash of what it was made from. A file is
 * made aside and renamed into place, so runs at the same time never see half of one. */
#ifndef CLI_CACHE_H
#define CLI_CACHE_H

#include "base/files.h"

enum { CACHE_MAX_BYTES = 256 << 20 };

typedef struct {
    char *folder;   /* NULL if there is no cache that is safe to use */
    char *workshop; /* where files are made; with no cache, they stay there */
    bool has_grown;
} cache;

void cache_init(cache *store);

/* Closes the workshop, and removes the least recently used files if the cache is now too large. */
void cache_clear(cache *store);

/* Create and remove the workshop. Between them, a signal is put off. */
bool cache_open_workshop(cache *store, fault *why);
void cache_close_workshop(cache *store);

/* The path of the key's file if that is there and undamaged, or NULL. Caller frees. */
char *cache_find(const cache *store, const text *key, const char *ending);

/* Takes a file from the workshop, and gives its new path, or NULL. Caller frees. */
char *cache_keep(const cache *store, const text *key, const char *ending, const char *made,
                 fault *why);

/* Appends a hash of the bytes, as a short stand-in for them in a key. */
void cache_digest(text *key, const text *bytes);

#endif
