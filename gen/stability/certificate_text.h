/* What `angle --certificate` writes, and what `verify` says of it. */
#ifndef STABILITY_CERTIFICATE_TEXT_H
#define STABILITY_CERTIFICATE_TEXT_H

#include "stability/certificate.h"

/* `alpha` is what angle_digits gave for this sector. `name` is a scheme's, or else a file's. */
void certificate_text(text *out, const sector *s, const char *alpha, const char *name,
                      bool is_file);

/* For a certificate that holds. `compared` names a method whose function it was found to have, or
 * is NULL. */
void certificate_summary(text *out, const certificate *c, const char *compared);

#endif
