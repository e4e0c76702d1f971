/* Checks what model/topology.h promises, by evaluating the patches themselves. */
#ifndef TESTS_MODEL_INVARIANTS_H
#define TESTS_MODEL_INVARIANTS_H

#include "model/topology.h"
#include "tess/judge.h"

/* As ck_assert, which is too slow for long loops because it reports every pass. */
#define require(condition) ((condition) ? (void)0 : ck_abort_msg("not true: %s", #condition))

void check_topology(const slv_model *model);
size_t count_stitched_edges(const slv_model *model);

/* Meshes at one level, and takes the census. */
mesh_census census_at_level(const slv_model *model, int level);

#endif
