/* The directives of KPP's files, which include others, open sections or hold code. */
#ifndef KPP_SECTIONS_H
#define KPP_SECTIONS_H

#include "kpp/mechanism.h"
#include "model/model.h"

/* Whether any line starts with a directive that only a mechanism has. */
bool sections_are_present(const char *contents);

/* Reads the first of the model's inputs, and adds to its inputs and warnings. */
bool sections_read(mechanism *k, model *m, fault *why);

#endif
