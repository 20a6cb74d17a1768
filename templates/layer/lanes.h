// The next part defines step_lanes, which has LANE_WAYS ways to step, from the quickest to the
// safest.

/* ---- The same step in every lane of a vector ---- */

#if SMITH_WIDTH > 1
/* All ones in the lanes where a comparison holds. */
typedef smith_part_index lane_mask;
#define WHERE(comparison) as_bits((lane_mask)(comparison))

/* Unless a mask is plain bits to it, gcc selects with slow instructions, or lane by lane. */
SMITH_INLINE lane_mask as_bits(lane_mask mask)
{
#ifndef __AVX512F__
    SMITH_OPAQUE(mask);
#endif
    return mask;
}

SMITH_INLINE smith_part only(lane_mask where, smith_part a)
{
    return (smith_part)(where & (lane_mask)a);
}

SMITH_INLINE smith_part either(lane_mask where, smith_part a, smith_part otherwise)
{
    return (smith_part)((where & (lane_mask)a) | (~where & (lane_mask)otherwise));
}
#endif
