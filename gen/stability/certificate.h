/* The proof of an angle: a function, a stable ray and an unstable point. */
#ifndef STABILITY_CERTIFICATE_H
#define STABILITY_CERTIFICATE_H

#include "base/fault.h"
#include "stability/sector.h"

#define CERTIFICATE_TITLE "stepsmith certificate"

enum { CERTIFICATE_VERSION = 1, CERTIFICATE_MAX_BYTES = 1 << 24 };

typedef struct {
    char *scheme, *file; /* what it says it is about; either or both may be NULL */
    number_field *numbers;
    characteristic phi;
    char *alpha; /* its digits, or NULL for no sector */
    bool has_ray, has_point;
    point direction, unstable;
} certificate;

/* From text that source_read has decoded. It needs certificate_clear either way. */
bool certificate_parse(certificate *c, const char *contents, const char *path, fault *why);
void certificate_clear(certificate *c);

/* Whether such text opens as a certificate of any version does. */
bool certificate_has_title(const char *contents);

/* Whether it proves what it states; if not, the fault says what fails. */
bool certificate_verify(const certificate *c, fault *why);

/* Whether its function is this one. `name` is for the fault. */
bool certificate_is_about(const certificate *c, const characteristic *phi, const char *name,
                          fault *why);

/* The angles that round to `alpha` run from `lower` up to `upper`. */
void certificate_bounds(fmpq_t lower, fmpq_t upper, const char *alpha);

#endif
