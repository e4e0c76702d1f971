/* The inside of a model, and what readers may tell a builder. */
#ifndef SLV_MODEL_MODEL_H
#define SLV_MODEL_MODEL_H

#include "base/error.h"
#include "base/memory.h"
#include "base/vec.h"
#include "model/topology.h"

typedef struct slv_texts {
    char **items;
    size_t capacity;
} slv_texts;

struct slv_model {
    slv_model_info info;
    char format[32], units[32];
    slv_model_surface *surfaces;
    slv_model_patch *patches;
    slv_model_curve *curves;
    slv_model_border *borders;
    slv_texts objects, warnings;
    size_t surface_capacity, patch_capacity, curve_capacity;
    slv_topology topology;
};

slv_status slv_builder_set_format(slv_builder *builder, const char *format, slv_error *error);
slv_status slv_builder_set_units(slv_builder *builder, const char *units, slv_error *error);
slv_status slv_builder_warn(slv_builder *builder, slv_error *error, const char *format, ...)
    SLV_PRINTF(3, 4);

static inline size_t slv_patch_size(const slv_patch *patch) {
    return (patch->degree_u + 1) * (patch->degree_v + 1);
}

#endif
