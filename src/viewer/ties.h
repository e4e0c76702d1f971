/* The equations that keep seams shut while control points move. Each point moves by its own share
 * of one shift, so a place on a surface moves by a weighted sum of shares, and a tie says that this
 * sum is the same on both sides of a seam. Seams whose sides have the same points need none. */
#ifndef VIEWER_TIES_H
#define VIEWER_TIES_H

#include "render/support.h"

#include <selvage/model.h>

/* The terms of a tie add up to 0. */
typedef struct term {
    size_t tie, point;
    double weight;
} term;

typedef struct ties {
    const slv_model *model;
    double reach; /* control points this close together are one point */
    list points;  /* slv_vec3 */
    list terms;   /* term, in the order of their ties */
    size_t count;
    list rims;     /* the sides of patches at which surfaces end */
    bool *sampled; /* for each border */
} ties;

/* Starts with no ties. Each function returns false if memory ran out; release them either way. */
bool ties_start(ties *found, const slv_model *model, double reach);
void ties_release(ties *found);

/* Adds the ties of the seams that touch the box, unless they are known. */
bool ties_add_near(ties *found, slv_box box);

/* The number of the point at this position, which is added if it is new. */
size_t ties_point(ties *found, slv_vec3 position);

#endif
