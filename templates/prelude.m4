m4_divert(-1)
Read before every template. Quotes are « », since C needs [ ], and comments are off, so that macros
expand on #define lines. Templates cannot run commands or read files.

Every macro is named T_something. The generator defines the variables that a template lists at its
head. Their text is encoded, so m4 cannot expand it; test a variable only with m4_ifdef.

m4_changequote(«,»)
m4_changecom()
m4_undefine(«m4_syscmd», «m4_esyscmd», «m4_builtin», «m4_include», «m4_sinclude», «m4_undivert»,
            «m4_mkstemp», «m4_maketemp», «m4_debugfile», «__gnu__», «__unix__», «__os2__»,
            «__windows__»)

How a header includes the runtime. T_real_macro is defined unless the type is double.
m4_define(«T_include_runtime», «m4_ifdef(«T_real_macro», «m4_dnl
/* Compile the runtime with this too. */
#ifndef T_real_macro
#define T_real_macro
#endif

»)#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "T_name needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != T_real_bits
#error "T_name is in T_real_phrase, but smith.h was included for another"
#endif»)

What any model's header says of its names. core/model_names.c defines them.
m4_define(«T_declare_names», «m4_dnl
/* The model's counts and names, for other languages. Past the last, a name is NULL. */
size_t T_name«»_state_count(void);
size_t T_name«»_parameter_count(void);
size_t T_name«»_aux_count(void);
const char *T_name«»_state_name(size_t index);
const char *T_name«»_parameter_name(size_t index);
const char *T_name«»_aux_name(size_t index);

/* Sets the parameters to the model's own values. */
void T_name«»_default_parameters(smith_real *parameters);»)
m4_divert(0)m4_dnl
