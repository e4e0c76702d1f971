/* Moving the dragged point alone is projected onto the moves that satisfy the ties. Points are set
 * loose ring by ring, along the ties, until that gives a usable move. One always exists, as moving
 * all the points alike satisfies every tie. */
#include "viewer/pull.h"

#include "base/vec.h"
#include "viewer/ties.h"

#include <stdlib.h>

enum { MAX_LOOSE = 400 };

/* What a tie may be left short by. A drag across a tenth of the model then opens a gap of half the
 * default weld distance at most. */
static const double slack = 2e-5;

/* No point should move many times as far as the dragged one. */
static const double largest_share = 2.5;

typedef struct planner {
    ties ties;
    size_t loose[MAX_LOOSE]; /* numbers of points; the first is the dragged one */
    size_t loose_count;
    double shares[MAX_LOOSE];
    bool failed;
} planner;

static slv_vec3 position_of(const planner *work, size_t loose) {
    return ((const slv_vec3 *)work->ties.points.items)[work->loose[loose]];
}

/* Returns loose_count for a point that is not loose. */
static size_t column_of(const planner *work, size_t point) {
    size_t column = 0;
    while (column < work->loose_count && work->loose[column] != point) column++;
    return column;
}

static const slv_surface_data *net_of(const planner *work, size_t surface) {
    return slv_surface_get(slv_model_get_surface(work->ties.model, surface)->surface);
}

static bool net_has(const planner *work, const slv_surface_data *net, size_t loose) {
    for (const slv_hpoint *p = net->points; p < net->points + net->u.count * net->v.count; p++)
        if (p->w != 0 &&
            slv_distance(slv_cartesian(*p), position_of(work, loose)) <= work->ties.reach)
            return true;
    return false;
}

static slv_box box_of_patches(const slv_model *model, const slv_model_surface *surface) {
    slv_box box = slv_box_empty();
    for (size_t i = 0; i < surface->patch_count; i++) {
        const slv_patch *patch = &slv_model_get_patch(model, surface->first_patch + i)->patch;
        for (size_t k = 0; k < (patch->degree_u + 1) * (patch->degree_v + 1); k++)
            box = slv_box_with(box, slv_cartesian(patch->points[k]));
    }
    return box;
}

/* Finds the ties around each surface that has one of the loose points from `first` on. */
static void find_ties(planner *work, size_t first) {
    const slv_model *model = work->ties.model;
    for (size_t i = 0; i < slv_model_get_info(model)->surface_count && !work->failed; i++) {
        bool moves = false;
        for (size_t k = first; k < work->loose_count && !moves; k++)
            moves = net_has(work, net_of(work, i), k);
        if (moves)
            work->failed =
                !ties_add_near(&work->ties, box_of_patches(model, slv_model_get_surface(model, i)));
    }
}

/* Sets loose the points that are tied to loose ones. Returns false if those are too many. */
static bool loosen_ring(planner *work) {
    const term *terms = work->ties.terms.items;
    const size_t count = work->ties.terms.count, before = work->loose_count;
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool touched = false;
        for (; end < count && terms[end].tie == terms[first].tie; end++)
            touched = touched || column_of(work, terms[end].point) < before;
        for (size_t i = first; touched && i < end; i++) {
            if (column_of(work, terms[i].point) < work->loose_count) continue;
            if (work->loose_count == MAX_LOOSE) return false;
            work->loose[work->loose_count++] = terms[i].point;
        }
    }
    return true;
}

static double dot(const double *a, const double *b, size_t width) {
    double sum = 0;
    for (size_t i = 0; i < width; i++) sum += a[i] * b[i];
    return sum;
}

static void remove_component(double *from, const double *axis, double squared, size_t width) {
    const double amount = dot(from, axis, width) / squared;
    for (size_t i = 0; amount != 0 && i < width; i++) from[i] -= amount * axis[i];
}

/* Makes the vector orthogonal to the rows, by Gram and Schmidt's process. The longest row goes
 * first, so that a row which only repeats others, but for noise, is never used. */
static void project(double *vector, double *rows, size_t height, size_t width) {
    for (size_t round = 0; round < width; round++) {
        double *longest = NULL, squared = slack * slack;
        for (double *row = rows; row < rows + height * width; row += width) {
            const double length = dot(row, row, width);
            if (length > squared) longest = row;
            squared = slv_max(squared, length);
        }
        if (!longest) return;
        remove_component(vector, longest, squared, width);
        for (double *row = rows; row < rows + height * width; row += width)
            if (row != longest) remove_component(row, longest, squared, width);
        for (size_t i = 0; i < width; i++) longest[i] = 0;
    }
}

/* Fills the shares, with the `held` points kept still. Returns the largest, which is infinite if
 * the dragged point cannot move. */
static double solve(planner *work, const bool *held) {
    const size_t width = work->loose_count;
    double *rows = calloc(work->ties.count * width + 1, sizeof *rows);
    work->failed = work->failed || !rows;
    if (!rows) return INFINITY;
    const term *terms = work->ties.terms.items;
    for (const term *t = terms; terms && t < terms + work->ties.terms.count; t++) {
        const size_t column = column_of(work, t->point);
        if (column < width && !held[column]) rows[t->tie * width + column] = t->weight;
    }
    for (size_t i = 0; i < width; i++) work->shares[i] = i == 0;
    project(work->shares, rows, work->ties.count, width);
    free(rows);

    const double own = work->shares[0];
    if (own < slack) return INFINITY;
    double largest = 0;
    for (size_t i = 0; i < width; i++) {
        work->shares[i] /= own;
        largest = slv_max(largest, fabs(work->shares[i]));
    }
    return largest;
}

/* It is least surprising if only the neighbours give way, so that is tried first. */
static double solve_ring(planner *work) {
    static const bool none[MAX_LOOSE];
    bool own_points[MAX_LOOSE] = {false};
    for (size_t i = 0; i < slv_model_get_info(work->ties.model)->surface_count; i++) {
        if (!net_has(work, net_of(work, i), 0)) continue;
        for (size_t k = 1; k < work->loose_count; k++)
            own_points[k] = own_points[k] || net_has(work, net_of(work, i), k);
    }
    const double largest = solve(work, own_points);
    return largest <= largest_share ? largest : solve(work, none);
}

static bool find_shares(planner *work) {
    double largest = INFINITY;
    for (size_t known = 0; known < work->loose_count && !work->failed;) {
        find_ties(work, known);
        known = work->loose_count;
        largest = work->failed ? INFINITY : solve_ring(work);
        if (largest <= largest_share) return true;
        if (!loosen_ring(work)) return false;
    }
    return largest < INFINITY;
}

bool pull_plan(const scene *shown, slv_vec3 dragged, pull *plan) {
    *plan = (pull){.reach = slv_max(slv_model_get_info(shown->model)->weld, 1e-9 * shown->radius)};
    LIST_ADD(&plan->points, pulled_point, {dragged, 1});

    planner work = {.loose_count = 1};
    work.failed = !ties_start(&work.ties, shown->model, plan->reach);
    work.loose[0] = ties_point(&work.ties, dragged);
    work.failed = work.failed || work.ties.points.failed;
    const size_t count = find_shares(&work) ? work.loose_count : 1;
    for (size_t i = 1; i < count; i++)
        if (fabs(work.shares[i]) > slack / 100)
            LIST_ADD(&plan->points, pulled_point, {position_of(&work, i), work.shares[i]});
    ties_release(&work.ties);
    return !work.failed && !plan->points.failed;
}

double pull_share(const pull *plan, slv_vec3 position) {
    const pulled_point *points = plan->points.items;
    for (size_t i = 0; i < plan->points.count; i++)
        if (slv_distance(points[i].position, position) <= plan->reach) return points[i].share;
    return 0;
}
