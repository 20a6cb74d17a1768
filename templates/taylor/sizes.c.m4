m4_dnl   T_order, T_amplification, T_convolution_blocks, T_value_blocks
#define SMITH_BLOCK_SIZE 8
#include "smith_block.h"

enum { ORDER = T_order, CONVOLUTION_BLOCKS = T_convolution_blocks, VALUE_BLOCKS = T_value_blocks };

/* The factor by which a step magnifies rounding errors. */
#define AMPLIFICATION ((smith_real)T_amplification)
