// The arithmetic of factors.h for one real shift, under the names of smith_shifted.h. Macros
// compile much faster than functions would, where thousands of updates are written out. It needs
// the type stage_real.

typedef stage_real lu_entry, lu_real, smith_cdot;

#define smith_czero() ((lu_entry){0})
#define smith_creal(k) (k)
#define smith_cadd(a, b) ((a) + (b))
#define smith_caddreal smith_cadd
#define smith_cmul(a, b) ((a) * (b))
#define smith_csubmul(sum, a, b) ((sum) - (a) * (b))
#define smith_cinverse(a) (1 / (a))
#define smith_cscale smith_cmul
#define smith_csubscale smith_csubmul
#define smith_cdot_start(first) (first)
#define smith_cdot_subtract smith_csubmul
#define smith_cdot_value(sum) (sum)

/* The compiler keeps no value from memory in a register across this. */
#if defined(__GNUC__) && !defined(__TINYC__)
#define LU_FENCE() __asm__ volatile("" ::: "memory")
#else
#define LU_FENCE() (void)0
#endif
