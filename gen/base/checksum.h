/* FNV-1a. It guards against accidents only. */
#ifndef BASE_CHECKSUM_H
#define BASE_CHECKSUM_H

#include <stdint.h>

#define CHECKSUM_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t checksum_add(uint64_t state, char byte)
{
    return (state ^ (unsigned char)byte) * UINT64_C(0x100000001b3);
}

#endif
