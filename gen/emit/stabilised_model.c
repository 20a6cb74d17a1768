#include "emit/stabilised_model.h"

#include "base/c_text.h"
#include "emit/model_code.h"
#include "model/discs.h"
#include "model/jacobian.h"
#include "model/linearity.h"
#include "model/mass.h"

/* Past these, the bound would cost more to compile and to run than the power method does. */
enum { MOST_ENTRIES = 1000, LONGEST_LIST = 20000 };

/* The emitted source asserts that these bound its own count. */
enum { VECTORS = 6, PADDING = 16, FIXED_REALS = 160 };

/* Returns the reals of workspace that the entries take. */
static size_t define_discs(template_values *values, const stepper_job *job,
                           const sparse_terms *jacobian, held_terms *held)
{
    const graph *g = &job->model->graph;
    discs found;
    discs_init(&found, g, jacobian);
    const bool is_cheap = found.entry_count <= MOST_ENTRIES && found.length <= LONGEST_LIST;
    if (is_cheap) {
        bool moves = false;
        for (size_t e = 0; e < found.entry_count; e++)
            moves = moves || g->nodes[found.entries[e]].moves;
        if (moves)
            template_set(values, "discs_move", "");
        model_code_kernel(values, "kernel_entries", job,
                          (kernel_outputs){"entry", found.entries, found.entry_count, NULL},
                          DIALECT_SCALAR, held);
        template_set_whole(values, "entry_count", (long)found.entry_count);
        template_absorb(values, "discs", c_index_list(found.list, found.length));
    }
    const size_t reals = is_cheap ? found.entry_count : 0;
    discs_clear(&found);
    return reals;
}

bool stabilised_model_define(template_values *values, const stepper_job *job, fault *why)
{
    model *m = job->model;
    const char *name = job->scheme->name;
    sparse_terms jacobian = {0};
    held_terms held = {0};
    const bool ok = (job->scheme->order > 1 || model_require_linear(m, name, "rkc", why)) &&
                    mass_divide(m, name, why) &&
                    jacobian_init(&jacobian, &m->graph, m->rates.terms, m->rates.count, why);
    if (ok) {
        size_t reals = FIXED_REALS + VECTORS * (m->rates.count + PADDING);
        reals += define_discs(values, job, &jacobian, &held);
        reals += model_code_define(values, job, &held);
        template_set_whole(values, "workspace_reals", (long)reals);
    }
    held_terms_clear(&held);
    sparse_terms_clear(&jacobian);
    return ok;
}
