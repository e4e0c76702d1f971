/* Colour scales, their legends, and the panel of figures. */
#include "render/annotate.h"

#include "base/vec.h"

#include <stdio.h>
#include <string.h>

static const double bar_width = 216, bar_height = 12;

int deepest_level(const gpu_mesh *mesh) {
    int deepest = 4;
    for (size_t i = 0; i < mesh->summary.part_count; i++)
        for (size_t k = 0; k < mesh->parts[i].piece_count; k++)
            if (mesh->parts[i].pieces[k].level > deepest) deepest = mesh->parts[i].pieces[k].level;
    return deepest;
}

/* The next number up that a legend can print briefly, whole and halved. */
static double round_up(double value) {
    static const double leads[] = {1, 1.2, 1.6, 2, 3, 4, 5, 6, 8};
    if (!(value > 0)) return 1;
    const double unit = pow(10, floor(log10(value)));
    for (size_t i = 0; i < COUNT_OF(leads); i++)
        if (value <= 1.001 * leads[i] * unit) return leads[i] * unit;
    return 10 * unit;
}

static colour_scale error_scale(const gpu_mesh *mesh) {
    if (mesh->summary.pixels > 0)
        return (colour_scale){PALETTE_SEQUENTIAL, 0, mesh->summary.pixels, true};
    double largest = 0;
    for (size_t i = 0; i < mesh->summary.part_count; i++)
        largest = slv_max(largest, mesh->parts[i].largest);
    return (colour_scale){PALETTE_SEQUENTIAL, 0, round_up(largest), false};
}

colour_scale choose_scale(const frame *picture, const gpu_mesh *mesh) {
    switch (picture->look.shading) {
    case SHADING_LEVELS:
        return (colour_scale){PALETTE_LEVELS, 0, deepest_level(mesh), false};
    case SHADING_ERROR:
        return error_scale(mesh);
    case SHADING_GAUSSIAN:
    case SHADING_MEAN: {
        const curvature usual = picture->scene->usual_curvature;
        const double top =
            round_up(picture->look.shading == SHADING_MEAN ? usual.mean : usual.gaussian);
        return (colour_scale){PALETTE_DIVERGING, -top, top, false};
    }
    default:
        return (colour_scale){PALETTE_CYCLIC, 0, 1, false};
    }
}

static area open_bar(page *onto, const char *title) {
    const double width = slv_max(bar_width, canvas_text_width(onto->sheet, title));
    const area inside =
        panel_open(onto, ANCHOR_BOTTOM_RIGHT, width, 2 * PANEL_LINE + bar_height + 6);
    canvas_text(onto->sheet, inside.x, inside.y + PANEL_LINE / 2, 0, title, onto->ink->text);
    return (area){inside.x, inside.y + PANEL_LINE + 3, width, bar_height};
}

static void draw_tick(page *onto, area bar, double place, double align, double value) {
    char text[32];
    snprintf(text, sizeof text, "%s%.3g", value < 0 ? "−" : "", fabs(value));
    canvas_text(onto->sheet, bar.x + place * bar.width, bar.y + bar.height + 3 + PANEL_LINE / 2,
                align, text, onto->ink->faint_text);
}

static void draw_ramp(page *onto, const char *title, const colour_scale *scale) {
    enum { STEPS = 108 };
    const area bar = open_bar(onto, title);
    const double step = bar.width / STEPS;
    for (int i = 0; i < STEPS; i++)
        canvas_box(onto->sheet, (area){bar.x + i * step, bar.y, step, bar.height}, 0,
                   palette_colour(scale->palette, i / (STEPS - 1.0)));
    for (int i = 0; i <= 2; i++)
        draw_tick(onto, bar, i / 2.0, i / 2.0, slv_mix(scale->low, scale->high, i / 2.0));
}

static void draw_swatches(page *onto, const char *title, int deepest) {
    const area bar = open_bar(onto, title);
    const double step = bar.width / (deepest + 1);
    for (int level = 0; level <= deepest; level++) {
        canvas_box(onto->sheet, (area){bar.x + level * step + 1, bar.y, step - 2, bar.height}, 3,
                   palette_colour(PALETTE_LEVELS, (double)level / deepest));
        if (deepest < 10 || level % 2 == 0)
            draw_tick(onto, bar, (level + 0.5) / (deepest + 1), 0.5, level);
    }
}

typedef struct key_entry {
    const char *name;
    colour ink;
} key_entry;

static void draw_key(page *onto, const key_entry *entries, size_t count) {
    const double sample = 28;
    double width = 0;
    for (size_t i = 0; i < count; i++)
        width = slv_max(width, canvas_text_width(onto->sheet, entries[i].name));
    const area inside =
        panel_open(onto, ANCHOR_BOTTOM_RIGHT, sample + width, (double)count * PANEL_LINE);
    for (size_t i = 0; i < count; i++) {
        const double y = inside.y + ((double)i + 0.5) * PANEL_LINE;
        canvas_box(onto->sheet, (area){inside.x, y - 2, sample - 9, 4}, 2, entries[i].ink);
        canvas_text(onto->sheet, inside.x + sample, y, 0, entries[i].name, onto->ink->text);
    }
}

/* Under `cracks` it names only what was found, so a sound mesh has no red in its picture. */
static void draw_line_key(page *onto, const frame *picture, bool cracked) {
    static const char *const kinds[] = {"free border", "crease", "smooth seam"};
    const bool all = style_shows(&picture->look, OVERLAY_BORDERS);
    const slv_model_info *info = slv_model_get_info(picture->scene->model);
    const bool open = style_shows(&picture->look, OVERLAY_CRACKS) && info->free_borders > 0;
    key_entry entries[COUNT_OF(kinds) + 2];
    size_t count = 0;
    if (cracked) entries[count++] = (key_entry){"crack", onto->ink->crack};
    if ((all || open) && info->widest_miss > 0)
        entries[count++] = (key_entry){"near miss", onto->ink->near_miss};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        if (all || (open && kind == SLV_BORDER_FREE))
            entries[count++] = (key_entry){kinds[kind], onto->ink->borders[kind]};
    if (count > 0) draw_key(onto, entries, count);
}

static void draw_measure(page *onto, const char *name, const char *per, const char *units,
                         const char *power, const colour_scale *scale) {
    char title[96];
    if (*units)
        snprintf(title, sizeof title, "%s (%s%s%s)", name, per, units, power);
    else
        snprintf(title, sizeof title, "%s", name);
    draw_ramp(onto, title, scale);
}

void draw_legends(page *onto, const frame *picture, const gpu_mesh *mesh,
                  const colour_scale *scale) {
    const slv_model_info *info = slv_model_get_info(picture->scene->model);
    if (info->patch_count == 0) return;
    const char *units = scale->in_pixels ? "pixels" : picture->scene->convention.units;
    const shading kind = picture->look.shading;
    if (kind == SHADING_LEVELS) draw_swatches(onto, "Level", deepest_level(mesh));
    if (kind == SHADING_GAUSSIAN) draw_measure(onto, "Gaussian curvature", "1/", units, "²", scale);
    if (kind == SHADING_MEAN) draw_measure(onto, "Mean curvature", "1/", units, "", scale);
    if (kind == SHADING_ERROR) draw_measure(onto, "Distance to the surface", "", units, "", scale);
    draw_line_key(onto, picture, mesh->summary.cracked);
}

static row count_row(const char *name, size_t count) {
    char digits[24];
    row made = row_of(name, "%s", "");
    const int length = snprintf(digits, sizeof digits, "%zu", count);
    for (int i = 0, out = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) made.value[out++] = ',';
        made.value[out++] = digits[i];
        made.value[out] = '\0';
    }
    return made;
}

void draw_figures(page *onto, const frame *picture, const mesh_summary *mesh) {
    const slv_model_info *info = slv_model_get_info(picture->scene->model);
    row rows[10];
    size_t count = 0;
    if (info->patch_count > 0) rows[count++] = count_row("patches", info->patch_count);
    if (info->trimmed_faces > 0) rows[count++] = count_row("trims ignored", info->trimmed_faces);
    if (info->curve_count > 0) rows[count++] = count_row("curves", info->curve_count);
    if (mesh->triangles > 0) {
        rows[count++] = count_row("triangles", mesh->triangles);
        rows[count++] = row_of("method", "%s", method_names[mesh->method]);
        rows[count++] = mesh->pixels > 0 ? row_of("within", "%.3g px", mesh->pixels)
                                         : row_of("within", "%.3g %s", mesh->error_bound,
                                                  picture->scene->convention.units);
        rows[count++] = row_of("tessellation", "%.1f ms", 1e3 * mesh->seconds);
    }
    if (picture->previous_seconds > 0)
        rows[count++] = row_of("frame", "%.1f ms", 1e3 * picture->previous_seconds);
    panel_table(onto, ANCHOR_TOP_LEFT, rows, count);
}
