/* Whether the commas of a method file separate entries or stand for decimal points. */
#ifndef NOTATION_COMMAS_H
#define NOTATION_COMMAS_H

#include "notation/token.h"

/* Joins the halves of each number that has a decimal comma. Fails if the file could be read in both
 * ways, or in neither. The tokens are left with their brackets matched. */
bool commas_resolve(token_list *tokens, fault *why);

#endif
