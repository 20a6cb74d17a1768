#include "emit/kinds.h"

#include <string.h>

#include "base/memory.h"
#include "model/lagged.h"
#include "tables/stages.h"

/* Only these never need the slope at the start, which a singular M does not give. */
static bool is_like_radau(const scheme *s)
{
    return s->form == FORM_COLLOCATION && !number_is_zero(&s->nodes->nodes[0].place) &&
           node_set_conditions_at(s->nodes, s->nodes->end) > 0;
}

static bool is_collocation(const scheme *s)
{
    return s->form == FORM_COLLOCATION;
}

static bool is_layer(const scheme *s)
{
    return s->form == FORM_LAYER;
}

static bool is_rkc(const scheme *s)
{
    return s->form == FORM_STABILISED && s->order > 1;
}

static bool is_stabilised(const scheme *s)
{
    return s->form == FORM_STABILISED;
}

static bool is_like_rodas(const scheme *s)
{
    if (s->form != FORM_TABLE)
        return false;
    stages form;
    stages_init(&form, s);
    const bool takes_algebraic = stages_take_algebraic(&form);
    stages_clear(&form);
    return takes_algebraic;
}

static bool is_table(const scheme *s)
{
    return s->form == FORM_TABLE;
}

static bool is_delay(const scheme *s)
{
    return s->form == FORM_DELAY;
}

enum {
    ANY_KIND = FEATURE(SWITCHES) | FEATURE(MASS) | FEATURE(FLOAT) | FEATURE(LONG) | FEATURE(QUAD),
    /* What the runtime gives to any kind that is a smith_stepper. */
    FROM_CORE = ANY_KIND | FEATURE(EVENTS) | FEATURE(SIGNS) | FEATURE(STOPS) | FEATURE(BACKWARDS) |
                FEATURE(BATCH),
    ANY_MODEL = FEATURE(SYSTEMS) | FEATURE(ANY_EQUATION),
    GENERAL = FROM_CORE | ANY_MODEL | FEATURE(ARC_LENGTH),
    COLLOCATION = GENERAL | FEATURE(LARGE) | FEATURE(DELAYS) | FEATURE(VARYING_LAGS)
};

/* A scheme is of the first kind that includes it. Advice takes the first that would serve among
 * those with the same code, or else among all. */
static const step_kind KINDS[] = {
    {"Collocation with a node at the end and none at 0", "radau:4", is_like_radau,
     COLLOCATION | FEATURE(ALGEBRAIC), collocation_code, "collocation/stepper.c"},
    {"Other collocation", "gauss:3", is_collocation, COLLOCATION, collocation_code,
     "collocation/stepper.c"},
    {"Tables that damp stiff components", "rodas4", is_like_rodas,
     GENERAL | FEATURE(LARGE) | FEATURE(ALGEBRAIC), stages_code, "stages/stepper.c"},
    {"Other tables", "dopri5", is_table, GENERAL, stages_code, "stages/stepper.c"},
    {"Boundary layers", "taylor:3", is_layer, FROM_CORE | FEATURE(ALGEBRAIC), layer_code,
     "layer/stepper.c"},
    {"Runge-Kutta-Chebyshev", "rkc", is_rkc, GENERAL, stabilised_code, "stabilised/stepper.c"},
    {"Chebyshev", "chebyshev", is_stabilised, FROM_CORE | FEATURE(SYSTEMS), stabilised_code,
     "stabilised/stepper.c"},
    {"Delays", "delay:4", is_delay,
     ANY_KIND | ANY_MODEL | FEATURE(ALGEBRAIC) | FEATURE(DELAYS) | FEATURE(CONTRACTION), delay_code,
     "delay/stepper.c"},
};

static const struct {
    const char *phrase, *hint;
} FEATURES[FEATURE_COUNT] = {
    [FEATURE_SYSTEMS] = {"several equations", ""},
    [FEATURE_ANY_EQUATION] = {"equations of any form", ""},
    [FEATURE_SWITCHES] = {"switches", ""},
    [FEATURE_EVENTS] = {"events (global)", "; for a change at a known time, use heav(t - T)"},
    [FEATURE_MASS] = {"a mass matrix", ""},
    [FEATURE_ALGEBRAIC] = {"algebraic equations", ""},
    [FEATURE_DELAYS] = {"delays or memory", ""},
    [FEATURE_VARYING_LAGS] = {"a lag that depends on time or on a state", ""},
    [FEATURE_SIGNS] = {"states kept positive (--nonnegative)", ""},
    [FEATURE_STOPS] = {"stops (--stops)", ""},
    [FEATURE_BACKWARDS] = {"a run backwards in time", ""},
    [FEATURE_ARC_LENGTH] = {"arc length (--arc-length)", ""},
    [FEATURE_BATCH] = {"a batch (--batch, --sweep)", ""},
    [FEATURE_LARGE] = {"the layout for large systems (--large)", ""},
    [FEATURE_CONTRACTION] = {"a fixed count of iterations (--contraction)", ""},
    [FEATURE_FLOAT] = {"single precision (--real float)", ""},
    [FEATURE_LONG] = {"extended precision (--real long)", ""},
    [FEATURE_QUAD] = {"quadruple precision (--real quad)", ""}};

/* Those that show without analysis. A kind finds out for itself about the form of the equations. */
static feature_set plain_needs(const stepper_job *job)
{
    static const feature_set OF_REALS[REAL_TYPE_COUNT] = {
        [REAL_FLOAT] = FEATURE(FLOAT), [REAL_LONG] = FEATURE(LONG), [REAL_QUAD] = FEATURE(QUAD)};
    const model *m = job->model;
    feature_set needs = job->asked | OF_REALS[job->real - REAL_TYPES];
    if (m != NULL)
        needs |= (m->event_count > 0 ? FEATURE(EVENTS) : 0) | (m->has_mass ? FEATURE(MASS) : 0) |
                 (m->lagged_count > 0 ? FEATURE(DELAYS) : 0) |
                 (lagged_first_varying(m) != NULL ? FEATURE(VARYING_LAGS) : 0);
    return needs;
}

static feature first_of(feature_set set)
{
    feature which = 0;
    while ((set >> which & 1) == 0)
        which++;
    return which;
}

static const step_kind *kind_of(const scheme *s)
{
    for (const step_kind *kind = KINDS; kind < KINDS + COUNT_OF(KINDS); kind++)
        if (kind->includes(s))
            return kind;
    return NULL;
}

static const step_kind *first_to_serve(feature_set needs, kind_code *code)
{
    for (const step_kind *kind = KINDS; kind < KINDS + COUNT_OF(KINDS); kind++)
        if ((needs & ~kind->features) == 0 && (code == NULL || kind->code == code))
            return kind;
    return NULL;
}

/* Advice must be sure, so it supposes the worst of the equations. */
void kinds_advise(fault *why, const stepper_job *job, feature_set lacking)
{
    const step_kind *own = kind_of(job->scheme);
    feature_set needs = plain_needs(job) | lacking | ANY_MODEL;
    needs |= needs & FEATURE(MASS) && !(needs & FEATURE(ARC_LENGTH)) ? FEATURE(ALGEBRAIC) : 0;
    const step_kind *other = first_to_serve(needs, own->code);
    other = other != NULL ? other : first_to_serve(needs, NULL);
    const size_t length = strlen(why->message), room = sizeof why->message - length;
    if (other != NULL) {
        snprintf(why->message + length, room, "; a scheme such as %s can", other->example);
        return;
    }
    const step_kind *nearest =
        first_to_serve((feature_set)1 << first_of(lacking) | ANY_MODEL, NULL);
    snprintf(why->message + length, room, "; a scheme such as %s can, but not with %s%s",
             nearest->example, FEATURES[first_of(needs & ~nearest->features)].phrase,
             FEATURES[first_of(lacking)].hint);
}

static position place_of(const model *m, feature which)
{
    if (which == FEATURE_EVENTS)
        return m->events->at;
    if (which == FEATURE_VARYING_LAGS)
        return lagged_first_varying(m)->at;
    return which == FEATURE_DELAYS ? m->lagged->at : (position){0};
}

const step_kind *kind_for(const stepper_job *job, fault *why)
{
    const char *name = job->scheme->name;
    const step_kind *kind = kind_of(job->scheme);
    if (kind == NULL) {
        fault_record(why, (position){0}, "%s is for analysis only; there is no stepper for it",
                     name);
        return NULL;
    }
    if (plain_needs(job) & FEATURE(DELAYS) && job->asked & FEATURE(BACKWARDS)) {
        fault_record(why, job->model->lagged->at,
                     "a model with delays or memory cannot be run backwards in time");
        return NULL;
    }
    const feature_set lacking = plain_needs(job) & ~kind->features;
    if (lacking == 0)
        return kind;
    fault_record(why, place_of(job->model, first_of(lacking)), "%s cannot take %s", name,
                 FEATURES[first_of(lacking)].phrase);
    kinds_advise(why, job, lacking);
    return NULL;
}

/* A command's options are code. */
static void add_phrase(text *out, const char *phrase)
{
    const char *options = strstr(phrase, "(--");
    if (options == NULL)
        text_add(out, phrase);
    else
        text_printf(out, "%.*s(`%.*s`)", (int)(options - phrase), phrase, (int)strlen(options) - 2,
                    options + 1);
}

void kinds_table(text *out)
{
    text_add(out, "| It takes |");
    for (size_t k = 0; k < COUNT_OF(KINDS); k++)
        text_printf(out, " %s, as `%s` |", KINDS[k].title, KINDS[k].example);
    text_add(out, "\n|---|");
    for (size_t k = 0; k < COUNT_OF(KINDS); k++)
        text_add(out, "---|");
    for (feature which = 0; which < FEATURE_COUNT; which++) {
        text_add(out, "\n| ");
        add_phrase(out, FEATURES[which].phrase);
        text_add(out, " |");
        for (size_t k = 0; k < COUNT_OF(KINDS); k++)
            text_add(out, KINDS[k].features >> which & 1 ? " yes |" : " no |");
    }
    text_add(out, "\n");
}
