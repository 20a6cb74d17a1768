#include "emit/name_clashes.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/c_tokens.h"
#include "base/memory.h"

static bool has_token(const char *code, const char *spelling)
{
    c_token word = c_token_at(code);
    while (word.kind != C_END && !c_token_is(word, spelling))
        word = c_token_after(word);
    return word.kind != C_END;
}

static void consider(string_list *clashes, c_token word, const char *header, const char *stepper)
{
    const size_t length = strlen(stepper);
    if (word.kind != C_NAME || strncasecmp(word.start, stepper, length) != 0 ||
        word.start[length] != '_')
        return;
    char *name = string_slice(word.start, word.length);
    if (has_token(header, name) && !string_list_has(clashes, name))
        string_list_absorb(clashes, name);
    else
        free(name);
}

void name_clashes_find(string_list *clashes, const char *source, const char *header,
                       const char *stepper)
{
    bool in_static = false, in_enum = false;
    c_token last = c_token_at("");
    for (c_token word = c_token_skip_blanks(c_token_at(source)); word.kind != C_END;
         last = word, word = c_token_skip_blanks(c_token_after(word))) {
        const bool ends_declarator = word.kind == C_MARK && strchr("([=;", *word.start) != NULL;
        if (in_static && ends_declarator)
            consider(clashes, last, header, stepper);
        if (in_enum && (c_token_is(last, "{") || c_token_is(last, ",")))
            consider(clashes, word, header, stepper);
        in_static = c_token_is(word, "static") || c_token_is(word, "SMITH_INLINE") ||
                    (in_static && !ends_declarator);
        in_enum = c_token_is(word, "enum") || (in_enum && !c_token_is(word, ";"));
    }
}
