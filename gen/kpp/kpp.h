/* Chemical mechanisms in the language of the Kinetic PreProcessor (Damian, Sandu and others). */
#ifndef KPP_KPP_H
#define KPP_KPP_H

#include "model/model.h"

/* Fills in a model that is empty but for the first of its inputs. */
bool kpp_parse(model *m, fault *why);

#endif
