/* The surfaces and curves that a reader has found. They go to the builder only once the whole file
 * is known to be within the limits, since reducing them to patches is most of the cost. */
#include "base/memory.h"
#include "base/vec.h"
#include "io/reader.h"

enum { NAME_SIZE = 256, PROGRESS_INTERVAL = 1024 };

typedef struct slv_shape {
    slv_surface *surface;
    slv_curve *curve; /* if it is no surface */
    char *object;     /* NULL to stay in the object of the shape before */
    size_t line;
    bool trimmed;
} shape;

static size_t count_spans(const slv_basis *basis) {
    size_t spans = 0;
    for (size_t i = basis->degree; i < basis->count; i++) {
        spans += slv_max(basis->knots[i], basis->domain.start) <
                 slv_min(basis->knots[i + 1], basis->domain.end);
    }
    return spans;
}

size_t slv_points_across(const slv_basis *basis) {
    return slv_max_size(basis->count, count_spans(basis) * (basis->degree + 1));
}

static slv_status count_surface(slv_reader *reader, size_t line, const slv_surface_data *data) {
    const size_t points = slv_points_across(&data->u) * slv_points_across(&data->v);
    reader->surface_count++;
    reader->patch_count += count_spans(&data->u) * count_spans(&data->v);
    if (reader->patch_count > SLV_MAX_PATCHES) {
        return slv_reader_limit(reader, line, SLV_MAX_PATCHES, "patches");
    }
    const slv_status status = slv_reader_afford(reader, line, points);
    reader->point_count += points;
    return status;
}

static slv_status count_curve(slv_reader *reader, size_t line, const slv_curve_data *data) {
    const size_t points = slv_points_across(&data->basis);
    if (++reader->curve_count > SLV_MAX_CURVES) {
        return slv_reader_limit(reader, line, SLV_MAX_CURVES, "curves");
    }
    const slv_status status = slv_reader_afford(reader, line, points);
    reader->point_count += points;
    return status;
}

/* Appends a shape that has only its line and object so far. Naming is put off until there is
 * something to name, so that no object is empty. */
static slv_status append(slv_reader *reader, size_t line, shape **added) {
    if (!SLV_RESERVE(reader->shapes, reader->shape_capacity, reader->shape_count + 1,
                     reader->error)) {
        return SLV_ERROR_MEMORY;
    }
    *added = &reader->shapes[reader->shape_count++];
    **added = (shape){.line = line};
    if (reader->object.start != reader->named.start) {
        const size_t length = slv_min_size(reader->object.length, NAME_SIZE - 1);
        (*added)->object = slv_allocate_zeroed(length + 1, 1, reader->error);
        if (!(*added)->object) return SLV_ERROR_MEMORY;
        if (length > 0) memcpy((*added)->object, reader->object.start, length);
        reader->named = reader->object;
    }
    if (reader->shape_count % PROGRESS_INTERVAL != 1) return SLV_OK;
    const double done = (double)(reader->scan.at - reader->text.bytes) / (double)reader->text.size;
    return slv_report_progress(&reader->progress, done, reader->error);
}

slv_status slv_reader_add_surface(slv_reader *reader, size_t line, const slv_surface_data *data,
                                  bool trimmed) {
    shape *added = NULL;
    const slv_status status = append(reader, line, &added);
    if (status != SLV_OK) return status;
    added->trimmed = trimmed;
    added->surface = slv_surface_create(data, reader->error);
    if (!added->surface) return slv_scan_blame(&reader->scan, line, reader->error->status);
    return count_surface(reader, line, slv_surface_get(added->surface));
}

slv_status slv_reader_add_curve(slv_reader *reader, size_t line, const slv_curve_data *data) {
    shape *added = NULL;
    const slv_status status = append(reader, line, &added);
    if (status != SLV_OK) return status;
    added->curve = slv_curve_create(data, reader->error);
    if (!added->curve) return slv_scan_blame(&reader->scan, line, reader->error->status);
    return count_curve(reader, line, slv_curve_get(added->curve));
}

static void release(shape *item) {
    slv_surface_destroy(item->surface);
    slv_curve_destroy(item->curve);
    free(item->object);
    *item = (shape){0};
}

static slv_status build_shape(const slv_reader *reader, const shape *item) {
    slv_builder *builder = reader->builder;
    slv_status status =
        item->object ? slv_builder_set_object(builder, item->object, reader->error) : SLV_OK;
    if (status != SLV_OK) return status;
    status = item->surface
                 ? slv_builder_add_surface(builder, item->surface, item->trimmed, reader->error)
                 : slv_builder_add_curve(builder, item->curve, reader->error);
    return slv_scan_blame(&reader->scan, item->line, status);
}

slv_status slv_reader_build(slv_reader *reader, const slv_progress *progress) {
    slv_status status = SLV_OK;
    for (size_t i = 0; i < reader->shape_count && status == SLV_OK; i++) {
        status = build_shape(reader, &reader->shapes[i]);
        release(&reader->shapes[i]);
        if (status == SLV_OK && i % PROGRESS_INTERVAL == 0) {
            status = slv_report_progress(progress, (double)i / (double)reader->shape_count,
                                         reader->error);
        }
    }
    return status;
}

void slv_reader_free_shapes(slv_reader *reader) {
    for (size_t i = 0; i < reader->shape_count; i++) release(&reader->shapes[i]);
    free(reader->shapes);
}
