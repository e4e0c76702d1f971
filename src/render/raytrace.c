#include "render/raytrace.h"

#include "base/vec.h"
#include "render/palette.h"

#include <stdlib.h>

enum { BAND_ROWS = 32 };

static const double like_normals = 0.985;     /* the cosine of 10 degrees */
static const double like_depths = 8;          /* pixels */
static const double first_sample_share = 0.8; /* of the work */

typedef struct texel {
    float x, y, z, w;
} texel;

/* Rows count from the bottom of the tile, as OpenGL's do. */
typedef struct hits {
    const ray_job *job;
    int width, height;
    texel *positions, *normals;
    bool *settled;   /* its first ray stands for all of a pixel's samples */
    float sample[2]; /* the place in each pixel, from its bottom left corner */
} hits;

static texel texel_of(slv_vec3 vector, double w) {
    return (texel){(float)vector.x, (float)vector.y, (float)vector.z, (float)w};
}

static double value_at(const ray_job *job, const slv_hit *hit) {
    const shading kind = job->pass->look->shading;
    if (kind != SHADING_GAUSSIAN && kind != SHADING_MEAN) return palette_patch_place(hit->patch);
    const curvature bend =
        measure_curvature(slv_model_get_patch(job->scene->model, hit->patch), hit->u, hit->v);
    return kind == SHADING_MEAN ? bend.mean : bend.gaussian;
}

static void trace_row(const hits *seen, int row) {
    const lens *eye = seen->job->pass->eye;
    const rectangle tile = seen->job->pass->tile;
    const double y = tile.y + tile.height - row - (double)seen->sample[1];
    for (int x = 0, i = row * tile.width; x < tile.width; x++, i++) {
        if (seen->settled[i]) continue;
        slv_hit hit;
        seen->positions[i] = seen->normals[i] = (texel){0, 0, -1, 0};
        if (!scene_pick(seen->job->scene, eye, tile.x + x + (double)seen->sample[0], y, &hit))
            continue;
        const slv_vec3 turned = lens_turn(eye, slv_sub(hit.position, eye->camera.target));
        seen->positions[i] =
            texel_of(slv_add_scaled((slv_vec3){0, 0, -1}, turned, 1 / eye->distance), 1);
        seen->normals[i] = texel_of(lens_turn(eye, hit.normal), value_at(seen->job, &hit));
    }
}

/* `part` is the share of the tile's work that this sample takes. */
static bool trace_sample(const hits *seen, slv_interval part) {
    const ray_job *job = seen->job;
    for (int first = 0; first < seen->height; first += BAND_ROWS) {
        const int end = (int)slv_min(first + BAND_ROWS, seen->height);
#pragma omp parallel for schedule(dynamic) num_threads(thread_count(job->threads))
        for (int row = first; row < end; row++) trace_row(seen, row);
        const double done = slv_mix(part.start, part.end, (double)end / seen->height);
        if (job->progress.report &&
            !job->progress.report(job->progress.context,
                                  slv_mix(job->share.start, job->share.end, done)))
            return false;
    }
    return true;
}

static bool alike(const hits *seen, int i, int k) {
    const pass *current = seen->job->pass;
    const texel p = seen->positions[i], q = seen->positions[k], m = seen->normals[i],
                n = seen->normals[k];
    const double pixel = lens_pixel_size(current->eye, -p.z) / current->eye->distance;
    return p.w == q.w && m.x * n.x + m.y * n.y + m.z * n.z > like_normals &&
           fabsf(p.z - q.z) < like_depths * pixel &&
           (current->look->shading != SHADING_PATCHES || m.w == n.w);
}

/* A pixel on the tile's rim has neighbours that are not known, so it is never settled. */
static void settle(hits *seen) {
    for (int y = 1; y + 1 < seen->height; y++) {
        for (int x = 1; x + 1 < seen->width; x++) {
            const int i = y * seen->width + x;
            bool same = true;
            for (int k = 0; k < 9 && same; k++)
                same = alike(seen, i, i + (k / 3 - 1) * seen->width + k % 3 - 1);
            seen->settled[i] = same;
        }
    }
}

static void draw_sample(const hits *seen, GLuint sample) {
    for (GLenum i = 0; i < 2; i++) {
        glActiveTexture(GL_TEXTURE1 + i);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, seen->width, seen->height, 0, GL_RGBA, GL_FLOAT,
                     i == 0 ? seen->positions : seen->normals);
    }
    glActiveTexture(GL_TEXTURE0);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 1U << sample);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_SAMPLE_MASK);
}

static bool draw_samples(hits *seen, slv_error *error) {
    GLint samples = 0;
    glGetIntegerv(GL_SAMPLES, &samples);
    slv_interval part = {0, first_sample_share};
    for (GLuint i = 0; i < (GLuint)samples; i++) {
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, seen->sample);
        if (!trace_sample(seen, part)) return fail_with(error, SLV_ERROR_CANCELLED, "cancelled");
        if (i == 0) settle(seen);
        draw_sample(seen, i);
        part = (slv_interval){part.end, part.end + (1 - first_sample_share) / (samples - 1)};
    }
    return true;
}

bool raytrace_tile(const ray_job *job, slv_error *error) {
    const rectangle tile = job->pass->tile;
    const size_t count = (size_t)tile.width * (size_t)tile.height;
    hits seen = {.job = job,
                 .width = tile.width,
                 .height = tile.height,
                 .positions = calloc(count, sizeof(texel)),
                 .normals = calloc(count, sizeof(texel)),
                 .settled = calloc(count, sizeof(bool))};
    /* The tracer is made here, before the threads share it. */
    const bool drawn = scene_tracer(job->scene) && seen.positions && seen.normals && seen.settled
                           ? draw_samples(&seen, error)
                           : fail_memory(error);
    free(seen.positions);
    free(seen.normals);
    free(seen.settled);
    return drawn;
}
