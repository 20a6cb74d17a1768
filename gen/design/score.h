/* How good a choice of inner nodes is, in floating point. It guides the search, and proves nothing.
 */
#ifndef DESIGN_SCORE_H
#define DESIGN_SCORE_H

#include "design/bezier.h"

typedef enum { AIM_SMALL_ERROR, AIM_WIDE_SECTOR } design_aim;

typedef struct {
    shape form;
    design_aim aim;
    bool mirrored;    /* the nodes are held symmetric about 1/2 */
    double tangent;   /* of half the angle that AIM_SMALL_ERROR demands */
    double least_gap; /* between nodes, and from the ends */
    int conditions, odd_nodes;
    double points[SHAPE_MAX_CONDITIONS], weights[SHAPE_MAX_CONDITIONS]; /* of Gauss's rule */
} objective;

/* The shape has an inner node, and at least as many conditions at 1 as at 0. */
void objective_init(objective *goal, const shape *form, design_aim aim, const fmpq_t degrees);

/* Nodes that meet the demand score below this. The rest score above it, by how far they miss. */
enum { SCORE_UNSTABLE = 1 };

/* Lower is better: a multiple of the error constant, or a measure of what the angle lacks of 90
 * degrees. Once the score is known not to be below `to_beat`, it may be any such value. */
double objective_score(const objective *goal, const double *nodes, double to_beat);

#endif
