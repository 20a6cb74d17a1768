/* The files of templates/ and runtime/, built into the program so that it runs from anywhere. */
#ifndef BASE_ASSETS_H
#define BASE_ASSETS_H

typedef struct {
    const char *path;              /* such as "runtime/smith.h" */
    const unsigned char *contents; /* ends in a zero byte */
} asset;

/* Made by embed.sh. The last has a NULL path. */
extern const asset ASSETS[];

/* NULL if there is none. */
const asset *asset_find(const char *path);

#endif
