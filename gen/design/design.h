/* Searches for collocation schemes that are stable and accurate, and proves what it finds. */
#ifndef DESIGN_DESIGN_H
#define DESIGN_DESIGN_H

#include "design/evolve.h"
#include "design/finding.h"
#include "scheme/scheme.h"

enum { DESIGN_MAX_ORDER = SHAPE_MAX_CONDITIONS };

/* Best first. If none meets the demand, it holds the one with the largest angle. Starts as {0}. */
typedef struct {
    finding *items;
    size_t count;
} finding_list;

void finding_list_clear(finding_list *list);

/* Refuses a scheme that has no nodes, or too many conditions. */
bool design_accepts(const scheme *s, fault *why);

/* Moves the inner nodes of an accepted scheme. After the best found may come one with much shorter
 * nodes that is nearly as good. */
void design_shape(finding_list *found, const scheme *s, const demand *wanted,
                  search_settings settings);

/* The best found of each shape that is tried for the order, unless a better one costs no more. */
void design_order(finding_list *found, slong order, const demand *wanted, search_settings settings);

#endif
