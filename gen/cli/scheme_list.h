/* The schemes named on a command line. */
#ifndef CLI_SCHEME_LIST_H
#define CLI_SCHEME_LIST_H

#include "scheme/family.h"

typedef struct {
    scheme *items;
    size_t count;
} scheme_list;

/* Derives them all, so that a bad name stops the command before it prints. The list needs
 * scheme_list_clear whether or not this succeeds. */
bool scheme_list_init(scheme_list *list, const string_list *patterns, fault *why);
void scheme_list_clear(scheme_list *list);

/* For commands that take no range. The scheme needs scheme_clear either way. */
bool scheme_derive_single(scheme *s, const char *name, fault *why);

/* On a terminal, shows which of several schemes is being worked on; NULL wipes the line. */
void show_progress(const char *name, size_t index, size_t count);

#endif
