/* Prints features.md, from the table that decides what each kind of step is refused. */
#include <stdio.h>

#include "emit/kinds.h"

int main(void)
{
    text table = {0};
    kinds_table(&table);
    printf(
        "# What each kind of step can do\n\n"
        "Use this table to find a scheme for your model. `emit` and `solve` refuse what is marked "
        "no, and name a\nscheme that would serve.\n\n%s\n"
        "A boundary-layer scheme needs one equation that is linear in its state, and a Chebyshev "
        "scheme needs\nu' = A u + b with A and b constant. A kind that takes a mass matrix but no "
        "algebraic equations inverts it.\n",
        text_string(&table));
    text_clear(&table);
    return ferror(stdout) != 0;
}
