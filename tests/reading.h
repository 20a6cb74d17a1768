/* What the tests of the readers of models share. */
#ifndef TESTS_READING_H
#define TESTS_READING_H

#include "model/model.h"

/* Requires success. The file is read as if it lay in the scratch folder under this name. */
model model_of(const char *name, const char *contents);

/* Requires failure, and gives the message. */
const char *fault_of(const char *name, const char *contents);

const char *warnings_of(const model *m);

/* A term's value at the initial values and a time, with the model's own parameters. */
double value_at(const model *m, term a, double t);

/* Overwrites a few characters of the text, many times over. Each result must be read, or refused
 * with its place; under the sanitizers, this shows that the reader does not misbehave. */
void assert_damage_is_located(const char *name, const char *clean, const char *symbols, int trials);

#endif
