/* A table of a and f at increasing x, for eps u' + a u = f. */
#ifndef READ_SAMPLES_H
#define READ_SAMPLES_H

#include "base/real.h"
#include "read/sample_header.h"

enum { SAMPLES_MAX_BYTES = 512 << 20 };

/* Takes one row, whose numbers are finite in the type. */
typedef void sample_sink(void *context, int line, const sheet_number *values);

/* Gives the rows to the sink as it reads them, so a fault may follow some. There are two at least,
 * and x increases in the given type. `contents` is from source_read. */
bool samples_parse(const char *contents, const char *file, const real_type *real, sample_sink *sink,
                   void *context, fault *why);

#endif
