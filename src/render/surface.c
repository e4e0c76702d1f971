#include "render/surface.h"

enum { PALETTE_STEPS = 256 };

/* As in shade.glsl. */
typedef enum finish {
    FINISH_CLAY,
    FINISH_VALUES,
    FINISH_NORMALS,
    FINISH_ZEBRA,
    FINISH_CLEAR
} finish;

static const finish finishes[SHADING_COUNT] = {
    [SHADING_PATCHES] = FINISH_VALUES,  [SHADING_LEVELS] = FINISH_VALUES,
    [SHADING_GAUSSIAN] = FINISH_VALUES, [SHADING_MEAN] = FINISH_VALUES,
    [SHADING_ERROR] = FINISH_VALUES,    [SHADING_NORMALS] = FINISH_NORMALS,
    [SHADING_ZEBRA] = FINISH_ZEBRA,     [SHADING_NONE] = FINISH_CLEAR};

static const program_source sources[] = {
    [PROGRAM_SHARED] = {"surface.vert", NULL, "surface.frag", true},
    [PROGRAM_PER_TRIANGLE] = {"surface.vert", "surface.geom", "surface.frag", true},
    [PROGRAM_TRACED] = {"traced.vert", NULL, "traced.frag", true}};

void surface_painter_init(surface_painter *painter) {
    colour rows[PALETTE_COUNT][PALETTE_STEPS];
    for (palette scale = 0; scale < PALETTE_COUNT; scale++)
        for (int i = 0; i < PALETTE_STEPS; i++)
            rows[scale][i] = palette_colour(scale, i / (PALETTE_STEPS - 1.0));
    *painter = (surface_painter){0};
    for (GLenum i = COUNT_OF(painter->textures); i-- > 0;) {
        glActiveTexture(GL_TEXTURE0 + i);
        painter->textures[i] = texture_create(GL_NEAREST);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, PALETTE_STEPS, PALETTE_COUNT, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, rows);
    glGenVertexArrays(1, &painter->no_vertices);
}

void surface_painter_release(surface_painter *painter) {
    for (size_t i = 0; i < COUNT_OF(painter->programs); i++) glDeleteProgram(painter->programs[i]);
    glDeleteTextures(COUNT_OF(painter->textures), painter->textures);
    glDeleteVertexArrays(1, &painter->no_vertices);
}

static GLuint prepare(surface_painter *painter, surface_program kind, const pass *current,
                      slv_vec3 origin, slv_error *error) {
    if (!painter->programs[kind]) painter->programs[kind] = program_create(&sources[kind], error);
    const GLuint program = painter->programs[kind];
    if (!program) return 0;

    const colour_scale *scale = &painter->scale;
    const double unit = scale->in_pixels ? current->eye->distance : 1;
    program_use(program, current, origin);
    glBindTexture(GL_TEXTURE_2D, painter->textures[0]);
    set_int(program, "finish", (int)finishes[current->look->shading]);
    set_float(program, "palette_row", ((double)scale->palette + 0.5) / PALETTE_COUNT);
    set_pair(program, "value_range", scale->low * unit, scale->high * unit);
    set_int(program, "magnitude", scale->palette == PALETTE_SEQUENTIAL);
    set_int(program, "in_pixels", scale->in_pixels);
    return program;
}

bool surface_draw_mesh(surface_painter *painter, const pass *current, const gpu_mesh *mesh,
                       const size_t *selected_patch, slv_error *error) {
    const style *look = current->look;
    const bool wire = style_shows(look, OVERLAY_WIRE), faceted = look->shading == SHADING_FLAT;
    if (mesh->summary.triangles == 0 || (!wire && look->shading == SHADING_NONE)) return true;
    const GLuint program = prepare(painter, wire || faceted ? PROGRAM_PER_TRIANGLE : PROGRAM_SHARED,
                                   current, mesh->summary.origin, error);
    if (!program) return false;

    const inks *ink = palette_inks(look);
    set_int(program, "wire", wire);
    set_int(program, "faceted", faceted);
    set_float(program, "iso_lines", style_shows(look, OVERLAY_ISO) ? look->iso_lines : 0);
    set_colour(program, "iso_ink", ink->iso);
    set_colour(program, "drawing_ink", ink->drawing);
    set_colour(program, "tint", (colour){0});
    glDepthMask(style_fills_mesh(look));
    (style_fills_mesh(look) ? glDisable : glEnable)(GL_BLEND);
    gpu_mesh_draw(mesh);
    if (selected_patch) {
        set_colour(program, "tint",
                   style_fills_mesh(look) && finishes[look->shading] == FINISH_VALUES
                       ? (colour){255, 255, 255, 70}
                       : (colour){255, 150, 30, 90});
        gpu_mesh_draw_patch(mesh, *selected_patch);
    }
    return true;
}

bool surface_draw_traced(surface_painter *painter, const ray_job *job, slv_error *error) {
    if (job->pass->look->shading == SHADING_NONE ||
        slv_model_get_info(job->scene->model)->patch_count == 0)
        return true;
    const GLuint program = prepare(painter, PROGRAM_TRACED, job->pass, job->scene->centre, error);
    if (!program) return false;
    set_int(program, "positions", 1);
    set_int(program, "normals", 2);
    glBindVertexArray(painter->no_vertices);
    return raytrace_tile(job, error);
}
