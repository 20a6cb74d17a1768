#include "host_memory.h"

#include <stdint.h>

#include "host_model.h"
#include "host_text.h"

/* Each allocation follows one of these. The list shows a leak checker that none is lost. */
typedef union header {
    union header *earlier;
    smith_real real;
    long double widest;
} header;

static header *latest;

void *host_new(size_t count, size_t size)
{
    header *made =
        count < (SIZE_MAX - sizeof *made) / size ? calloc(1, sizeof *made + count * size) : NULL;
    if (made == NULL) {
        host_complain("out of memory");
        exit(HOST_BAD_INPUT);
    }
    made->earlier = latest;
    latest = made;
    return made + 1;
}

smith_real *host_new_reals(size_t count)
{
    return host_new(count, sizeof(smith_real));
}
