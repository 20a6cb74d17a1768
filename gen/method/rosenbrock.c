#include "method/rosenbrock.h"

void rosenbrock_standard_form(tableau *standard, const tableau *t, slong bits)
{
    tableau_init(standard, TABLEAU_ROSENBROCK, t->stages, t->blocks, t->rows - t->stages);
    standard->has_differences = t->has_differences;
    for (slong i = 0; t->form == TABLEAU_ROSENBROCK && i < tableau_size(t); i++)
        entry_set(standard->entries + i, t->entries + i);
    /* Gamma is the inverse of diag(1/gamma) - C; then alpha = a Gamma and b = m Gamma. */
    for (slong i = 0; t->form != TABLEAU_ROSENBROCK && i < t->rows; i++) {
        for (slong j = 0; j < FLINT_MIN(i, t->stages); j++) {
            entry sum = {0};
            for (slong k = j; k < FLINT_MIN(i, t->stages); k++) {
                const entry *gamma = tableau_coupling(standard, k, j);
                entry_addmul(tableau_entry(standard, i, j), tableau_entry(t, i, k), gamma, bits);
                entry_addmul(&sum, tableau_coupling(t, i, k), gamma, bits);
            }
            if (i < t->stages)
                entry_addmul(tableau_coupling(standard, i, j), tableau_coupling(t, i, i), &sum,
                             bits);
            entry_clear(&sum);
        }
        if (i < t->stages)
            entry_set(tableau_coupling(standard, i, i), tableau_coupling(t, i, i));
        entry_set(tableau_node(standard, i), tableau_node(t, i));
    }
}

void rosenbrock_linear_form(tableau *linear, const tableau *t, slong bits)
{
    tableau standard;
    rosenbrock_standard_form(&standard, t, bits);
    tableau_init(linear, TABLEAU_RUNGE_KUTTA, t->stages, 1, 1);
    for (slong i = 0; i < linear->rows; i++) {
        for (slong j = 0; j < t->stages; j++) {
            entry_add(tableau_entry(linear, i, j), tableau_entry(&standard, i, j));
            entry_add(tableau_entry(linear, i, j), tableau_coupling(&standard, i, j));
            entry_add(tableau_node(linear, i), tableau_entry(linear, i, j));
        }
    }
    entry_set(tableau_node(linear, t->stages), tableau_node(t, t->stages));
    tableau_clear(&standard);
}
