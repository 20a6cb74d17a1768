#include "base/source.h"

#include <stdint.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } encoding;

static const struct {
    uint32_t first, last;
    char plain; /* '\0' drops the character */
} PLAIN_FORMS[] = {
    {0x000b, 0x000c, ' '},  {0x001a, 0x001a, ' '}, {0x00a0, 0x00a0, ' '},  {0x00b7, 0x00b7, '*'},
    {0x00d7, 0x00d7, '*'},  {0x2000, 0x200a, ' '}, {0x200b, 0x200f, '\0'}, {0x2010, 0x2015, '-'},
    {0x2018, 0x2019, '\''}, {0x201c, 0x201d, '"'}, {0x2028, 0x2029, '\n'}, {0x202f, 0x202f, ' '},
    {0x2032, 0x2032, '\''}, {0x2044, 0x2044, '/'}, {0x2060, 0x2060, '\0'}, {0x2212, 0x2212, '-'},
    {0x2215, 0x2215, '/'},  {0x2217, 0x2217, '*'}, {0x2223, 0x2223, '|'},  {0x22c5, 0x22c5, '*'},
    {0x2500, 0x2501, '-'},  {0x2502, 0x2503, '|'}, {0x253c, 0x253c, '+'},  {0x3000, 0x3000, ' '},
    {0xfeff, 0xfeff, '\0'},
};

static char plain_form(uint32_t code)
{
    if (code == '\t' || code == '\n' || (code >= ' ' && code <= '~'))
        return (char)code;
    if (code >= 0xff01 && code <= 0xff5e) /* full-width ASCII */
        return (char)(code - 0xff01 + '!');
    for (size_t i = 0; i < COUNT_OF(PLAIN_FORMS); i++)
        if (code >= PLAIN_FORMS[i].first && code <= PLAIN_FORMS[i].last)
            return PLAIN_FORMS[i].plain;
    return SOURCE_FOREIGN;
}

/* Without a byte-order mark, UTF-16 shows by the zero byte in its first character. */
static encoding detect(const unsigned char *bytes, size_t length)
{
    if (length < 2 || length % 2 != 0)
        return UTF8;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] != 0 && bytes[1] == 0))
        return UTF16_LITTLE;
    if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (bytes[0] == 0 && bytes[1] != 0))
        return UTF16_BIG;
    return UTF8;
}

/* A byte that is not UTF-8 is Windows-1252, of which only the dashes and the prime matter. */
static uint32_t legacy_code(unsigned char byte)
{
    if (byte == 0x96 || byte == 0x97)
        return 0x2013;
    return byte == 0x92 ? 0x2019 : byte;
}

size_t source_next_character(uint32_t *code, const char *string)
{
    const unsigned char *bytes = (const unsigned char *)string;
    *code = legacy_code(bytes[0]);
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 1;
    const size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 1;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    static const uint32_t LEAST[] = {[2] = 0x80, 0x800, 0x10000};
    const bool is_surrogate = value >= 0xd800 && value <= 0xdfff;
    if (value < LEAST[length] || is_surrogate || value > 0x10ffff)
        return 1;
    *code = value;
    return length;
}

static size_t decode(uint32_t *code, const unsigned char *bytes, encoding form)
{
    if (form == UTF8)
        return source_next_character(code, (const char *)bytes);
    *code = (uint32_t)bytes[form == UTF16_LITTLE] << 8 | bytes[form == UTF16_BIG];
    return 2;
}

static void add_utf8(text *out, uint32_t code)
{
    const unsigned length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (unsigned left = length; left-- > 0;) {
        const uint32_t lead = length > 1 ? 0xff00U >> length : 0, bits = code >> 6 * left;
        text_add_bytes(out,
                       &(char){(char)(left + 1 == length ? lead | bits : 0x80 | (bits & 0x3f))}, 1);
    }
}

static bool decode_all(text *out, const text *raw, const char *path, bool keeps_foreign, fault *why)
{
    bool ok = true;
    const unsigned char *bytes = (const unsigned char *)text_string(raw);
    const encoding form = detect(bytes, raw->length);
    uint32_t code = 0;
    for (size_t at = 0; ok && at < raw->length;) {
        const bool after_return = code == '\r';
        at += decode(&code, bytes + at, form);
        const char plain = plain_form(code == '\r' ? '\n' : code);
        if (code == 0)
            ok = FAIL(why, "%s is not a text file in UTF-8, UTF-16 or Windows-1252", path);
        else if (plain == SOURCE_FOREIGN && keeps_foreign)
            add_utf8(out, code);
        else if (plain != '\0' && !(after_return && code == '\n'))
            text_add_bytes(out, &plain, 1);
    }
    return ok;
}

static bool read_decoded(text *out, const char *path, size_t limit, bool keeps_foreign, fault *why)
{
    text raw = {0};
    const bool ok =
        file_read(&raw, path, limit, why) && decode_all(out, &raw, path, keeps_foreign, why);
    text_clear(&raw);
    return ok;
}

bool source_decode(text *ascii, const text *raw, const char *path, fault *why)
{
    return decode_all(ascii, raw, path, false, why);
}

bool source_read(text *ascii, const char *path, size_t limit, fault *why)
{
    return read_decoded(ascii, path, limit, false, why);
}

bool source_read_unicode(text *utf8, const char *path, size_t limit, fault *why)
{
    return read_decoded(utf8, path, limit, true, why);
}
