// How the vectors of the shifted systems are arranged.

/* A block has each real part beside its imaginary part, so every product would take shuffles. Where
 * a block is an even number of machine vectors, the factors keep real parts in one vector and
 * imaginary parts in the next instead. */
#ifdef T_has_model
enum { IS_SPLIT = SMITH_PARTS % 2 == 0, IMAGINARY = IS_SPLIT };
#else
enum { IS_SPLIT = 0, IMAGINARY = 0 }; /* dense factors pivot each system by itself */
#endif

/* From either arrangement to the other. */
SMITH_INLINE smith_block rearranged(smith_block a)
{
#if SMITH_WIDTH > 1
    for (int p = 0; IS_SPLIT && p < SMITH_PARTS; p += 2) {
        const smith_part first = a.part[p], second = a.part[p + IMAGINARY];
        a.part[p] = SMITH_PICK_FROM(first, second, 0, SMITH_WIDTH);
        a.part[p + IMAGINARY] = SMITH_PICK_FROM(first, second, 1, SMITH_WIDTH + 1);
    }
#endif
    return a;
}

/* smith_vapply to the lanes that x had before it was rearranged. */
SMITH_INLINE smith_block apply_rearranged(const smith_row *rows, int count, const smith_block *x)
{
    if (!IS_SPLIT || SMITH_WIDTH == 1)
        return smith_vapply(rows, count, x);
    smith_block sum = smith_vscale(smith_lane(x, 0), smith_vload(rows));
    SMITH_UNROLL
    for (int j = 1; j < count; j++) {
        const int lane = j + (j % 2 - j / SMITH_WIDTH % 2) * (SMITH_WIDTH - 1);
        sum = smith_vadd(sum, smith_vscale(smith_lane(x, lane), smith_vload(&rows[j])));
    }
    return sum;
}
