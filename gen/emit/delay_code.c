#include "base/c_text.h"
#include "emit/delay_model.h"
#include "scheme/delay_scheme.h"

static void define_scheme(emission *e)
{
    const struct delay_scheme *d = e->job->scheme->delay;
    size_t substeps[DELAY_MAX_LEVELS];
    text weights = {0}, dense = {0};
    for (slong j = 0; j < d->levels; j++) {
        substeps[j] = (size_t)d->substeps[j];
        c_add_constant(&weights, d->weights[j].rational, e->job->real);
    }
    for (slong k = 0; k < d->dense.rows * d->dense.columns; k++)
        c_add_constant(&dense, d->dense.entries[k].rational, e->job->real);
    template_absorb(&e->values, "substeps", c_index_list(substeps, (size_t)d->levels));
    template_absorb(&e->values, "weights", c_list(&weights));
    template_absorb(&e->values, "dense", c_list(&dense));
}

bool delay_code(emission *e, fault *why)
{
    const bool has_model = e->model != NULL;
    e->header = has_model ? "delay/model_header.h" : "delay/callback_header.h";
    e->example = has_model ? "example/delay.c" : "example/delay_callback.c";
    define_scheme(e);
    if (has_model && !delay_define_equations(e, why))
        return false;
    if (has_model)
        delay_define_past(e);
    return true;
}
