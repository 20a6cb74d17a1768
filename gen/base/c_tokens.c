#include "base/c_tokens.h"

#include <ctype.h>
#include <string.h>

static size_t word_length(const char *source, bool takes_points)
{
    size_t length = 0;
    while (isalnum((unsigned char)source[length]) || source[length] == '_' ||
           (takes_points && source[length] == '.'))
        length++;
    return length;
}

static size_t quoted_length(const char *source)
{
    size_t length = 1;
    while (source[length] != *source && source[length] != '\n' && source[length] != '\0')
        length += source[length] == '\\' && source[length + 1] != '\0' ? 2 : 1;
    return length + (source[length] == *source);
}

c_token c_token_at(const char *source)
{
    if (*source == '\0')
        return (c_token){C_END, source, 0};
    if (*source == '\n')
        return (c_token){C_NEWLINE, source, 1};
    if (*source == ' ')
        return (c_token){C_SPACE, source, strspn(source, " ")};
    if (strncmp(source, "\\\n", 2) == 0)
        return (c_token){C_SPACE, source, 2};
    if (strncmp(source, "/*", 2) == 0) {
        const char *end = source + 2;
        while (*end != '\0' && !(end[0] == '*' && end[1] == '/'))
            end++;
        return (c_token){C_COMMENT, source, (size_t)(end - source) + (*end != '\0' ? 2 : 0)};
    }
    if (*source == '"' || *source == '\'')
        return (c_token){C_LITERAL, source, quoted_length(source)};
    if (isdigit((unsigned char)*source))
        return (c_token){C_LITERAL, source, word_length(source, true)};
    if (word_length(source, false) > 0)
        return (c_token){C_NAME, source, word_length(source, false)};
    return (c_token){C_MARK, source, strncmp(source, "->", 2) == 0 ? 2 : 1};
}

c_token c_token_after(c_token token)
{
    return c_token_at(token.start + token.length);
}

c_token c_token_skip_blanks(c_token token)
{
    while (token.kind == C_SPACE || token.kind == C_NEWLINE || token.kind == C_COMMENT)
        token = c_token_after(token);
    return token;
}

bool c_token_is(c_token token, const char *spelling)
{
    return token.length == strlen(spelling) && memcmp(token.start, spelling, token.length) == 0;
}
