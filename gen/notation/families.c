#include "notation/families.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_INDEX_DIGITS = 4, MAX_LISTS = 16 };

/* False if the indices are not whole numbers. */
static bool read_indices(family_member *m, const char *rest)
{
    for (rest += strspn(rest, "_[],"); *rest != '\0'; rest += strspn(rest, "_[],")) {
        const size_t digits = strspn(rest, "0123456789");
        if (digits == 0 || digits > MAX_INDEX_DIGITS || m->indices == 2)
            return false;
        m->digits = m->indices == 0 ? (int)digits : m->digits;
        m->index[m->indices++] = strtol(rest, NULL, 10);
        rest += digits;
    }
    return m->indices > 0;
}

/* KPP writes rkA for A, and packs the rows below the diagonal of ros_A and ros_C into one index. */
static void unpack(family_member *m, slong origin)
{
    const bool is_packed = word_is_among(m->letters, "rosa rosc") && m->indices == 1 &&
                           m->dimensions == 0 && m->index[0] >= origin;
    if (is_packed) {
        slong row = 1, column = m->index[0] - origin;
        while (column >= row)
            column -= row++;
        m->index[0] = row + origin;
        m->index[m->indices++] = column + origin;
    }
    if (strcmp(m->letters, "rosalpha") == 0)
        memcpy(m->letters, "c", sizeof "c");
    const size_t prefix = is_packed || word_is_among(m->letters, "rosm rose") ? strlen("ros")
                          : word_is_among(m->letters, "rka rkb rkc rkbhat")   ? strlen("rk")
                                                                              : 0;
    memmove(m->letters, m->letters + prefix, strlen(m->letters + prefix) + 1);
}

void families_init(family_list *all, const document *o, method_part part)
{
    *all = (family_list){0};
    for (statement *s = o->statements; s != NULL && s < o->statements + o->statement_count; s++) {
        if (s->key == NULL || s->part != part || strlen(s->key) > TOKEN_MAX_NAME)
            continue;
        family_member m = {.defined = s, .is_slice = strchr(s->key, ':') && strchr(s->key, ',')};
        const char *c = s->key;
        for (size_t length = 0; isalpha((unsigned char)*c) || *c == '_'; c++)
            if (*c != '_')
                m.letters[length++] = (char)tolower((unsigned char)*c);
        m.dimensions = matrix_dimensions(s->right);
        if (read_indices(&m, c) || m.dimensions > 0)
            *APPEND(all->members, all->count) = m;
    }
    const slong origin = document_find(o, "ros_M[0]", NULL) == NULL;
    for (size_t i = 0; i < all->count; i++)
        unpack(all->members + i, origin);
    size_t lists = 0;
    for (size_t i = 0; i < all->count && lists < MAX_LISTS; i++) {
        const family_member *list = all->members + i;
        lists += list->dimensions > 0;
        for (size_t k = 0; list->dimensions > 0 && k < all->count; k++) {
            family_member *m = all->members + k;
            m->serves_a_list |= m->dimensions == 0 && strcmp(m->letters, list->letters) == 0 &&
                                strchr(m->defined->key, '[') == NULL &&
                                span_has_name(list->defined->right, m->defined->key);
        }
    }
}

static const char *find_letters(const family_list *all, const char *letters)
{
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->members[i].letters, letters) == 0)
            return all->members[i].letters;
    return NULL;
}

static bool is_matrix(const family_list *all, const char *letters)
{
    bool has_long_index = false, has_short_index = false;
    for (const family_member *m = all->members; m != NULL && m < all->members + all->count; m++) {
        if (strcmp(m->letters, letters) != 0)
            continue;
        if (m->indices == 2 || m->is_slice ||
            (m->dimensions > 0 && *m->defined->key == 'A' && strcmp(letters, "a") == 0) ||
            (m->dimensions == 2 && strcmp(letters, "b") != 0))
            return true;
        has_long_index |= m->indices == 1 && m->digits > 1;
        has_short_index |= m->indices == 1 && m->digits == 1;
    }
    return has_long_index && !has_short_index;
}

static const char *first_such(const family_list *all, const char *names, bool must_be_matrix)
{
    string_list words = {0};
    string_list_split(&words, names, " ");
    const char *found = NULL;
    for (size_t k = 0; found == NULL && k < words.count; k++)
        if (!must_be_matrix || is_matrix(all, words.items[k]))
            found = find_letters(all, words.items[k]);
    string_list_clear(&words);
    return found;
}

const char *families_first(const family_list *all, const char *names)
{
    return first_such(all, names, false);
}

const char *families_first_matrix(const family_list *all, const char *names)
{
    return first_such(all, names, true);
}

/* a21 is (2,1), a101 is (10,1) and a1110 is (11,10). */
void family_member_place(slong place[2], const family_member *m)
{
    const slong unit = m->digits == MAX_INDEX_DIGITS ? 100 : 10;
    place[0] = m->indices == 2 ? m->index[0] : m->index[0] / unit;
    place[1] = m->indices == 2 ? m->index[1] : m->index[0] % unit;
}
