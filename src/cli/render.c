/* selvage render: a picture, with no display. */
#include "cli/input.h"
#include "cli/json.h"
#include "cli/output.h"
#include "cli/picture.h"
#include "cli/task.h"
#include "render/headless.h"

#include <selvage/io.h>

#include <stdlib.h>

typedef struct render_settings {
    cli_picture picture;
    const char *path;
    bool json;
} render_settings;

typedef struct result {
    mesher mesher;
    image image;
    double seconds; /* of meshing, or of tracing rays */
} result;

static bool draw(renderer *gpu, const frame *picture, const draft *loaded, result *made,
                 slv_error *error) {
    const bool traced = picture->look.raytrace;
    const double start = cli_now();
    bool done = true;
    if (!traced) {
        const lens eye = camera_lens(&picture->camera);
        mesh_request request = {loaded->scene, draft_detail(loaded, picture->detail, &eye),
                                picture->look, true};
        request.options.progress = cli_task_begin("Meshing");
        done = renderer_remesh(gpu, &made->mesher, &request, error);
        cli_task_end();
    }
    const slv_progress progress = cli_task_begin(traced ? "Tracing" : "Drawing");
    done = done && renderer_capture(gpu, picture, progress, &made->image, error);
    cli_task_end();
    made->seconds = traced ? cli_now() - start : renderer_mesh(gpu)->summary.seconds;
    return done;
}

static bool save(const image *picture, const char *path, slv_error *error) {
    const bool saved = image_save(picture, path, cli_task_begin_writing(), error);
    cli_task_end();
    return saved;
}

static cli_exit print_result(const render_settings *settings, const slv_model *model,
                             const result *made) {
    const slv_mesh *mesh = made->mesher.mesh;
    if (settings->json) {
        cJSON *object = cli_json_begin();
        cli_json_add_mesh(object, model, mesh, made->seconds);
        return cli_json_print(object);
    }
    printf("%s: %dx%d", settings->path, made->image.width, made->image.height);
    if (mesh) printf(", %s triangles", cli_count(slv_mesh_get(mesh)->triangle_count).text);
    if (settings->picture.look.raytrace)
        printf(", ray-traced in %s", cli_duration(made->seconds).text);
    putchar('\n');
    return CLI_DONE;
}

static cli_exit run(const void *given, cli_operands operands) {
    const render_settings *settings = given;
    session_setup setup;
    draft loaded;
    slv_error error;
    if (slv_file_check(settings->path, &error) != SLV_OK ||
        !cli_picture_load(&settings->picture, operands, &setup, &loaded, &error))
        return cli_fail(&error);

    const frame picture = cli_picture_frame(&setup, &loaded);
    result made = {0};
    renderer *gpu = headless_open(&error);
    bool done = gpu && draw(gpu, &picture, &loaded, &made, &error);
    headless_close(gpu);
    done = done && save(&made.image, settings->path, &error);
    const cli_exit status =
        done ? print_result(settings, loaded.scene->model, &made) : cli_fail(&error);
    free(made.image.pixels);
    mesher_release(&made.mesher);
    draft_release(&loaded);
    return status;
}

static bool check_render(void *given, slv_error *error) {
    const render_settings *settings = given;
    const style *look = &settings->picture.look;
    if (look->raytrace && shading_needs_mesh(look->shading))
        return cli_reject(error, "--shading %s shows the mesh, and --raytrace has none",
                          shading_names[look->shading]);
    for (overlay kind = 0; kind < OVERLAY_COUNT; kind++)
        if (look->raytrace && style_shows(look, kind) && overlay_needs_mesh(kind))
            return cli_reject(error, "--show %s shows the mesh, and --raytrace has none",
                              overlay_names[kind]);
    return cli_check_output(settings->path, (const char *const[]){".png", NULL}, error);
}

static const cli_option render_options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "OUT",
     .help = "the .png file to write",
     .parse = cli_parse_text,
     .offset = offsetof(render_settings, path)},
    {.name = "raytrace",
     .help = "intersect rays with the true surface, with no mesh",
     .parse = cli_parse_flag,
     .offset = offsetof(render_settings, picture.look.raytrace)},
    {0},
};

static const cli_group render_group = {
    .title = "Output", .options = render_options, .check = check_render};

static const cli_group_use groups[] = {
    {&render_group, 0},
    {&cli_json_group, offsetof(render_settings, json)},
    CLI_PICTURE_GROUPS,
    {0},
};

static const cli_example examples[] = {
    {"selvage render teapot -o teapot.png", "Draw the model, filling the picture."},
    {"selvage render peaks --shading levels --show wire,labels -o levels.png",
     "Show how the label scheme spends its triangles."},
    {"selvage render torus --raytrace --size 400x300 --background transparent -o torus.png",
     "Draw the true surface."},
    {0},
};

const cli_command cli_render_command = {
    .name = "render",
    .usage = "MODEL... -o OUT.png",
    .summary = "draw a PNG picture, with no display needed",
    .description = "Draws the picture that view would show. The default detail is --pixels 0.5.",
    .max_operands = SIZE_MAX,
    .groups = groups,
    .settings_size = sizeof(render_settings),
    .examples = examples,
    .run = run,
};
