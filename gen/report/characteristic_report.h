/* The part of a report that all forms share: the stability function of a one-step scheme, or else
 * the characteristic polynomial. */
#ifndef REPORT_CHARACTERISTIC_REPORT_H
#define REPORT_CHARACTERISTIC_REPORT_H

#include "base/fault.h"
#include "report/constants.h"
#include "scheme/characteristic.h"

void characteristic_text(text *out, const characteristic *phi);
void characteristic_json(text *out, const characteristic *phi);
bool characteristic_latex(text *out, const characteristic *phi, fault *why);

/* Adds nothing for a multistep method, whose weights say the same. */
void characteristic_constants(constant_set *set, const characteristic *phi);

#endif
