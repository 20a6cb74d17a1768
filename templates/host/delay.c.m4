m4_dnl The extras of a delay model: host_delay_model.h says what each value is for.
m4_define(«T_function», «static void find_$1(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
T_kernel_$1}»)m4_dnl
#include "host_delay.h"

T_function(«marks»)

T_function(«run_features»)

T_function(«history_features»)

T_function(«memories»)

static const host_place PAST_PLACES[] = {T_past_places
    {0, 0}};
static const bool PAST_IS_SHOWN[PASTS + 1] = {T_shown_pasts
    [PASTS] = false};
static const char *const CONSTRAINT_NAMES[] = {T_constraint_names
    ""};

static const host_delay_model EXTRAS = {
    .system = &SYSTEM,
    .lags = model_lags,
    .accepts = model_accepts,
    .history = model_history,
    .workspace = model_workspace,
    .init = model_init,
    .past_places = PAST_PLACES,
    .past_is_shown = PAST_IS_SHOWN,
    .constraint_names = CONSTRAINT_NAMES,
    .marks = find_marks,
    .mark_count = T_mark_count,
    .needed_marks = T_needed_marks,
    .marks_are_known = T_marks_are_known,
    .run_features = {find_run_features, T_run_features_counts},
    .history_features = {find_history_features, T_history_features_counts},
    .memories = find_memories,
    .memory_count = T_memory_count,
};
