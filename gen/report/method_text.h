/* A method as it was understood, in the plainest form that reads back as the same. */
#ifndef REPORT_METHOD_TEXT_H
#define REPORT_METHOD_TEXT_H

#include "method/method.h"

void method_text(text *out, const method *m);

#endif
