/* selvage mesh: from a model to a mesh file. */
#include "cli/detail.h"
#include "cli/input.h"
#include "cli/json.h"
#include "cli/output.h"
#include "cli/task.h"

#include <selvage/io.h>

typedef struct mesh_settings {
    cli_output output;
    bool json;
    cli_detail detail;
    slv_model_options input;
} mesh_settings;

static slv_mesh *tessellate(const cli_detail *detail, const slv_model *model, slv_error *error) {
    slv_mesh_options options;
    slv_mesh *mesh = NULL;
    if (cli_detail_resolve(detail, model, &options, error)) {
        options.tight_bound = true;
        options.progress = cli_task_begin("Meshing");
        mesh = slv_tessellate(model, &options, error);
        cli_task_end();
    }
    if (mesh && options.tolerance > 0 && slv_mesh_get(mesh)->error_bound > options.tolerance) {
        cli_warn("gaps between joined borders keep the mesh from meeting the tolerance; a smaller "
                 "--weld leaves them open instead");
    }
    cli_detail_release(&options);
    return mesh;
}

static bool save(const slv_mesh *mesh, const cli_output *output, slv_error *error) {
    const slv_save_options options = cli_begin_saving(output->ignore_trims);
    const slv_status status = slv_mesh_save(mesh, output->path, &options, error);
    cli_task_end();
    return status == SLV_OK;
}

static cli_exit print_result(const mesh_settings *settings, const slv_mesh *mesh, double seconds) {
    const slv_model *model = slv_mesh_get_model(mesh);
    if (settings->json) {
        cJSON *object = cli_json_begin();
        cli_json_add_mesh(object, model, mesh, seconds);
        return cli_json_print(object);
    }
    const slv_mesh_data *data = slv_mesh_get(mesh);
    const slv_model_info *info = slv_model_get_info(model);
    printf("%s: %s triangles from %s %s, within %.3g%s%s of the surface, meshed in %s\n",
           settings->output.path, cli_count(data->triangle_count).text,
           cli_count(info->patch_count).text, info->patch_count == 1 ? "patch" : "patches",
           data->error_bound, *info->units ? " " : "", info->units, cli_duration(seconds).text);
    return CLI_DONE;
}

static cli_exit mesh_model(const mesh_settings *settings, const char *name,
                           const slv_model *model) {
    slv_error error;
    const slv_model_info *info = slv_model_get_info(model);
    if (info->patch_count == 0) {
        cli_message("%s has only curves, so there is nothing to mesh; view, render and convert "
                    "take curves",
                    name);
        return CLI_FAILED;
    }
    if (!cli_may_write(&settings->output, name, model, &error)) return cli_fail(&error);
    if (info->curve_count > 0) {
        cli_warn("%s: skipped %zu %s: a mesh holds only surfaces", name, info->curve_count,
                 info->curve_count == 1 ? "curve" : "curves");
    }
    const double start = cli_now();
    slv_mesh *mesh = tessellate(&settings->detail, model, &error);
    const double seconds = cli_now() - start;
    const bool saved = mesh && save(mesh, &settings->output, &error);
    const cli_exit status = saved ? print_result(settings, mesh, seconds) : cli_fail(&error);
    slv_mesh_destroy(mesh);
    return status;
}

static cli_exit run(const void *given, cli_operands operands) {
    const mesh_settings *settings = given;
    slv_error error;
    slv_model *model = cli_load(operands, &settings->input, &error);
    if (!model) return cli_fail(&error);
    const cli_exit status = mesh_model(settings, operands.items[0], model);
    slv_model_destroy(model);
    return status;
}

static bool check_output(void *settings, slv_error *error) {
    static const char *const endings[] = {".obj", ".stl", ".ply", ".glb", NULL};
    return cli_check_output(((const cli_output *)settings)->path, endings, error);
}

static const cli_option output_options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "OUT",
     .help = "the file to write: .obj, .stl, .ply or .glb",
     .parse = cli_parse_text,
     .offset = offsetof(cli_output, path)},
    {0},
};

static const cli_group output_group = {
    .title = "Output", .options = output_options, .check = check_output};

static const cli_group_use groups[] = {
    {&output_group, offsetof(mesh_settings, output)},
    {&cli_trims_group, offsetof(mesh_settings, output)},
    {&cli_json_group, offsetof(mesh_settings, json)},
    {&cli_detail_group, offsetof(mesh_settings, detail)},
    {&cli_input_group, offsetof(mesh_settings, input)},
    {0},
};

static const cli_example examples[] = {
    {"selvage mesh teapot -o teapot.stl", "Mesh to the default tolerance."},
    {"selvage mesh teapot --tolerance 0.001 --angle 10 -o teapot.obj",
     "Stay within 0.001 of the surface, with normals that turn by at most 10 degrees."},
    {"selvage mesh teapot --triangles 5000 -o teapot.glb --json",
     "Fit a budget, and report the error achieved."},
    {0},
};

const cli_command cli_mesh_command = {
    .name = "mesh",
    .usage = "MODEL -o OUT",
    .summary = "write a triangle mesh as OBJ, STL, PLY or glTF",
    .description = "Tessellates a model and writes the mesh, in the format that the output's name "
                   "ends with. The default detail is --tolerance 0.02%.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = groups,
    .settings_size = sizeof(mesh_settings),
    .examples = examples,
    .run = run,
};
