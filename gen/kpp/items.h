/* The items of KPP's sections: species, equations and initial values. */
#ifndef KPP_ITEMS_H
#define KPP_ITEMS_H

#include "kpp/mechanism.h"

typedef struct {
    scanner in;
    mechanism *mechanism;
    fault *why;
} item_reader;

/* The next character that is no blank and in no comment. A comment that never ends is left. */
char item_peek(item_reader *r);

/* Each reads one item, up to and with its ';'. */
bool item_declare_variable(item_reader *r);
bool item_declare_fixed(item_reader *r);
bool item_make_variable(item_reader *r);
bool item_make_fixed(item_reader *r);
bool item_equation(item_reader *r);
bool item_initial_value(item_reader *r);
bool item_skip(item_reader *r);

#endif
