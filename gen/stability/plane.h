/* Exact points and rays of the complex plane, and their angles from the negative axis. */
#ifndef STABILITY_PLANE_H
#define STABILITY_PLANE_H

#include "base/exact.h"

typedef struct {
    fmpq_t re, im;
} point;

/* The points r (-a + ib) for r > 0, with whole a, b >= 0. */
typedef struct {
    fmpz_t a, b;
} ray;

void point_init(point *z);
void point_clear(point *z);
void point_set(point *z, const point *value);
void point_get_ball(acb_t ball, const point *z, slong bits);

/* |arg(-z)| in degrees. */
void point_degrees(arb_t degrees, const point *z, slong bits);

/* Such as "-0.3 + 2.1i". Caller frees. */
char *point_string(const point *z);

/* Whether |arg(-z)| is strictly less than the ray's angle. */
bool point_inside(const point *z, const ray *edge);

void ray_init(ray *edge, ulong a, ulong b);
void ray_clear(ray *edge);
void ray_set(ray *edge, const ray *value);

/* A ray within about 2^-bits radians of an angle from 0 to 90 degrees. */
void ray_near(ray *edge, const arb_t degrees, slong bits);

/* A point of the ray at a distance from 0 of about 1. */
void ray_direction(point *z, const ray *edge);
void ray_degrees(arb_t degrees, const ray *edge, slong bits);

#endif
