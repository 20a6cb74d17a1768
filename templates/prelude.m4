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
m4_divert(0)m4_dnl
