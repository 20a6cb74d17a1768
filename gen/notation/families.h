/* Definitions such as a21, A[2,1] and b = [...], gathered by the letters of their names. */
#ifndef NOTATION_FAMILIES_H
#define NOTATION_FAMILIES_H

#include "notation/matrix.h"

typedef struct {
    statement *defined;
    char letters[TOKEN_MAX_NAME + 1]; /* in lower case, and without underscores */
    slong index[2];
    int indices, digits; /* how many there are, and how many digits the first has */
    int dimensions;      /* of its value, as matrix_dimensions gives them */
    bool is_slice;       /* as A[2,:] is */
    bool serves_a_list;  /* it only names a number, as c2 does in c = [0, c2, 1] */
} family_member;

typedef struct {
    family_member *members;
    size_t count;
} family_list;

/* The definitions in that part of the file that have an index or hold a list. The caller frees
 * `members`. */
void families_init(family_list *all, const document *o, method_part part);

/* The first of these names, which blanks separate, that some member has; NULL if none does. */
const char *families_first(const family_list *all, const char *names);

/* The same, for a family whose members have two indices, as a21 has where there is no a2. */
const char *families_first_matrix(const family_list *all, const char *names);

/* Its row and column as they are typed. */
void family_member_place(slong place[2], const family_member *m);

#endif
