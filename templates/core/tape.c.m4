m4_dnl What the runtime encloses over each step; smith_tape.h says what each value is.
/* The model's conditions and sharp terms once more, for the runtime to bound over a whole step. */
enum {
    OPERATIONS = T_tape_count,
    TRACKED_STATES = T_tracked_count,
    SHARP_TERMS = T_sharp_count,
    EFFECTS = T_effect_count,
    TRACK_SAMPLES = T_samples
};
static const smith_operation TAPE_OPERATIONS[OPERATIONS] = {
T_tape};
static const int TAPE_STATES[] = {
T_tracked};
static const int TAPE_CONDITIONS[] = {
T_conditions};
static const int TAPE_SHARP[] = {
T_sharp};
static const int TAPE_FOLDS[] = {
T_folds};
static const smith_effect TAPE_EFFECTS[] = {
T_effects};

static const smith_tape TAPE = {
    .operations = TAPE_OPERATIONS,
    .count = OPERATIONS,
    .watched = T_watched_operations,
    .states = {TAPE_STATES, TRACKED_STATES},
    .conditions = {TAPE_CONDITIONS, T_condition_count},
    .sharp = {TAPE_SHARP, SHARP_TERMS},
    .folds = {TAPE_FOLDS, T_fold_count},
    .effects = TAPE_EFFECTS,
    .effect_count = EFFECTS,
    .samples = TRACK_SAMPLES,
};
