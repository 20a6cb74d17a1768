m4_dnl One scheme's constants.
m4_dnl   T_scheme, T_real, T_GUARD, T_declarations
m4_dnl   T_has_model   defined if they depend on a model

/* stepsmith derive T_scheme«»m4_ifdef(«T_has_model», « --model MODEL») --format c --real T_real */
#ifndef T_GUARD«»_CONSTANTS_H
#define T_GUARD«»_CONSTANTS_H
T_declarations
#endif
