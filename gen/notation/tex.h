/* Rewrites LaTeX as the plain tokens that say the same. */
#ifndef NOTATION_TEX_H
#define NOTATION_TEX_H

#include "notation/token.h"

/* A table becomes rows of cells between '&', with '|' after one where its columns have a bar. A
 * matrix becomes [a, b; c, d], and \frac{a}{b} becomes ((a)/(b)). Plain text stays as it is. */
bool tex_simplify(token_list *tokens, fault *why);

#endif
