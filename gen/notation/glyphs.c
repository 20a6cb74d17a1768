#include "notation/glyphs.h"

#include "base/memory.h"

typedef struct {
    uint32_t code;
    const char *text;
} glyph;

static const char *find(const glyph *glyphs, size_t count, uint32_t code)
{
    for (size_t i = 0; i < count; i++)
        if (glyphs[i].code == code)
            return glyphs[i].text;
    return NULL;
}

const char *glyph_letter(uint32_t code)
{
    static const char *const GREEK[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    static const char LATIN[] =
        "A\0B\0C\0D\0E\0F\0G\0H\0I\0J\0K\0L\0M\0N\0O\0P\0Q\0R\0S\0T\0U\0V\0W\0"
        "X\0Y\0Z\0a\0b\0c\0d\0e\0f\0g\0h\0i\0j\0k\0l\0m\0n\0o\0p\0q\0r\0s\0t\0"
        "u\0v\0w\0x\0y\0z";
    /* The German sharp s stands for beta in files older than Unicode. */
    static const glyph OTHERS[] = {{0xb5, "mu"},     {0xdf, "beta"},   {0x393, "Gamma"},
                                   {0x394, "Delta"}, {0x3d1, "theta"}, {0x3d5, "phi"},
                                   {0x3f1, "rho"},   {0x210e, "h"},    {0x2206, "Delta"},
                                   {0x177, "yhat"},  {0x233, "ybar"},  {0x1ef9, "ytilde"}};
    enum { ALPHA = 0x3b1, ITALIC_ALPHA = 0x1d6fc, MATHS_A = 0x1d400, MATHS_END = 0x1d6a4 };
    if (code - ALPHA < COUNT_OF(GREEK))
        return GREEK[code - ALPHA];
    if (code - ITALIC_ALPHA < COUNT_OF(GREEK))
        return GREEK[code - ITALIC_ALPHA];
    if (code >= MATHS_A && code < MATHS_END)
        return LATIN + (size_t)2 * (code - MATHS_A) % sizeof LATIN;
    return find(OTHERS, COUNT_OF(OTHERS), code);
}

const char *glyph_accent(uint32_t code)
{
    static const glyph ACCENTS[] = {{0x2c6, "hat"},   {0x302, "hat"}, {0x2dc, "tilde"},
                                    {0x303, "tilde"}, {0xaf, "bar"},  {0x304, "bar"},
                                    {0x305, "bar"}};
    return find(ACCENTS, COUNT_OF(ACCENTS), code);
}

const char *glyph_fraction(uint32_t code)
{
    static const glyph FRACTIONS[] = {
        {0xbc, "14"},   {0xbd, "12"},   {0xbe, "34"},   {0x2150, "17"}, {0x2151, "19"},
        {0x2153, "13"}, {0x2154, "23"}, {0x2155, "15"}, {0x2156, "25"}, {0x2157, "35"},
        {0x2158, "45"}, {0x2159, "16"}, {0x215a, "56"}, {0x215b, "18"}, {0x215c, "38"},
        {0x215d, "58"}, {0x215e, "78"}};
    return find(FRACTIONS, COUNT_OF(FRACTIONS), code);
}

const char *glyph_command(uint32_t code)
{
    static const glyph COMMANDS[] = {{0x221a, "sqrt"}, {0x2248, "approx"}, {0x2033, "dprime"}};
    return find(COMMANDS, COUNT_OF(COMMANDS), code);
}

char glyph_superscript(uint32_t code)
{
    static const glyph LATIN_1[] = {{0xb9, "1"}, {0xb2, "2"}, {0xb3, "3"}};
    static const char RAISED[] = "0i\0\0"
                                 "456789+-=()n";
    const char *found = find(LATIN_1, COUNT_OF(LATIN_1), code);
    if (found != NULL)
        return *found;
    return (char)(code - 0x2070 < sizeof RAISED ? RAISED[code - 0x2070] : '\0');
}

char glyph_subscript(uint32_t code)
{
    static const char LOWERED[] = "0123456789+-";
    if (code == 0x2099)
        return 'n';
    return (char)(code - 0x2080 < sizeof LOWERED ? LOWERED[code - 0x2080] : '\0');
}
