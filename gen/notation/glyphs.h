/* The characters beyond ASCII that text copied from a paper holds. */
#ifndef NOTATION_GLYPHS_H
#define NOTATION_GLYPHS_H

#include <stdint.h>

/* Each returns NULL, or '\0', for any other character. */
const char *glyph_letter(uint32_t code);   /* "gamma", or "h" for an italic h */
const char *glyph_accent(uint32_t code);   /* "hat", for one that combines */
const char *glyph_fraction(uint32_t code); /* "12" for a half */
const char *glyph_command(uint32_t code);  /* "sqrt" */
char glyph_superscript(uint32_t code);
char glyph_subscript(uint32_t code);

#endif
