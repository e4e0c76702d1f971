/* The first cuts. Each strip has a density of cells along it, and all are balanced against each
 * other on sampled bending. This is only an estimate: recut.c corrects it. */
#include "tess/job.h"
#include "tess/lanes.h"

enum { MAX_NODES = 16, MAX_SAMPLES = MAX_NODES * MAX_NODES, FIELDS = 5 };

/* The share of the tolerance that the estimate aims for, as the bound finds a little more. */
#define AIM 0.95
/* No sample pushes harder than this, so that one sharp feature is left to the labels. */
#define SATURATION 20.0F

typedef struct planner {
    slv_job *job;
    size_t nodes; /* along each side of a face's samples */
    float *bending, *density, *pressure, *cost, *least;
} planner;

static slv_bending bending_of(const planner *p, size_t face) {
    const size_t n = p->nodes * p->nodes;
    float *first = p->bending + face * FIELDS * n;
    return (slv_bending){first, first + n, first + 2 * n, first + 3 * n, first + 4 * n};
}

static size_t strip_node(const planner *p, const slv_face *face, size_t direction, size_t k) {
    return face->strip[direction] * p->nodes +
           (face->strip_reversed[direction] ? p->nodes - 1 - k : k);
}

static void sample_face(const planner *p, size_t f, const float *u, const float *v) {
    const slv_net *net = &p->job->nets[f];
    const size_t n = p->nodes;
    const slv_bending b = bending_of(p, f);
    const double budget = slv_face_budget(p->job, f);
    if (net->face->empty || net->flat_bound <= budget) return;
    p->job->kernels->sample_bending(net, u, v, n * n, &b);
    const float scale = (float)(net->scale / (AIM * budget));
    float border[4];
    for (size_t side = 0; side < 4; side++)
        border[side] = (net->face->side[side].kind == SLV_SIDE_STITCHED ? 2.5F : 1.05F) * scale;
    for (size_t k = 0; k < n * n; k++) {
        b.uu[k] *= scale;
        b.vv[k] *= scale;
        b.uv[k] *= scale;
        b.chord_u[k] *= k < n ? border[0] : k >= n * n - n ? border[2] : 0;
        b.chord_v[k] *= (k & (n - 1)) == 0 ? border[3] : (k & (n - 1)) == n - 1 ? border[1] : 0;
    }
    /* Extreme weights can bend without limit at one sample, and are left to the bound. */
    for (size_t k = 0; net->face->rational && k < FIELDS * n * n; k++) {
        if (!(fabsf(b.uu[k]) < 1e3F * scale)) b.uu[k] = 0;
    }
}

/* The largest error of a quadratic over the better pair of triangles, over the tolerance. */
SLV_INLINE lanes predict(const slv_bending *bend, size_t k, lanes du, float dv, lanes *u_share) {
    const lanes signed_a = load_lanes(bend->uu + k) * du * du,
                signed_b = load_lanes(bend->vv + k) * (dv * dv);
    const lanes a = magnitude(signed_a), b = magnitude(signed_b),
                twist = load_lanes(bend->uv + k) * du * dv;
    const lanes diagonal = magnitude(magnitude(signed_a + signed_b) - twist),
                product = 4.0F * signed_a * signed_b;
    const lanes inside = only_if((product > 0) & (twist < 2.0F * smaller(a, b)),
                                 product * diagonal / (product - twist * twist + SLV_TINY));
    const lanes load = larger(larger(a, b), larger(diagonal, inside));
    const lanes chord_u = load_lanes(bend->chord_u + k) * du * du,
                chord_v = load_lanes(bend->chord_v + k) * (dv * dv);
    *u_share = pick(chord_u > load, splat(1),
                    only_if(chord_v <= load, (a + 0.5F * twist) / (a + b + twist + SLV_TINY)));
    return larger(load, larger(chord_u, chord_v));
}

static void face_widths(const planner *p, const slv_face *face, float widths[2][MAX_NODES]) {
    for (size_t d = 0; d < 2; d++) {
        for (size_t k = 0; k < p->nodes; k++)
            widths[d][k] = 1 / p->density[strip_node(p, face, d, k)];
    }
}

/* Adds, for each node, what its cells cost and how hard their errors press for more of them. */
static void press_face(const planner *p, size_t f, int squarings) {
    const slv_face *face = &p->job->topology->faces[f];
    const slv_bending bend = bending_of(p, f);
    float widths[2][MAX_NODES], total[2] = {0};
    face_widths(p, face, widths);
    const float step = 1 / (float)p->nodes;
    lanes columns[MAX_NODES / SLV_LANES] = {0}, cells_u[MAX_NODES / SLV_LANES] = {0};
    for (size_t i = 0; i < p->nodes; i += SLV_LANES)
        cells_u[i / SLV_LANES] = step / load_lanes(widths[0] + i);
    for (size_t j = 0; j < p->nodes; j++) {
        const float cells_v = step / widths[1][j];
        lanes row = {0};
        for (size_t i = 0; i < p->nodes; i += SLV_LANES) {
            lanes share;
            lanes push = larger(
                predict(&bend, j * p->nodes + i, load_lanes(widths[0] + i), widths[1][j], &share),
                splat(0.05F));
            for (int k = 0; k < squarings; k++) push *= push;
            push = smaller(push, splat(SATURATION));
            columns[i / SLV_LANES] += push * share * cells_v;
            row += push * (1.0F - share) * cells_u[i / SLV_LANES];
        }
        p->pressure[strip_node(p, face, 1, j)] += row[0] + row[1] + row[2] + row[3];
        total[1] += cells_v;
        total[0] += cells_u[j / SLV_LANES][j % SLV_LANES];
    }
    for (size_t k = 0; k < p->nodes; k++) {
        p->pressure[strip_node(p, face, 0, k)] += columns[k / SLV_LANES][k % SLV_LANES];
        for (size_t d = 0; d < 2; d++) p->cost[strip_node(p, face, d, k)] += total[1 - d];
    }
}

static void balance(const planner *p, int squarings) {
    const slv_topology *topology = p->job->topology;
    const size_t count = topology->strip_count * p->nodes;
    memset(p->pressure, 0, count * sizeof(float));
    memset(p->cost, 0, count * sizeof(float));
    for (size_t f = 0; f < topology->face_count; f++) {
        if (!topology->faces[f].empty) press_face(p, f, squarings);
    }
    for (size_t k = 0; k < count; k++) {
        float factor = (float)slv_max(2 * p->pressure[k] / (p->cost[k] + SLV_TINY), 0.01);
        for (int n = 0; n <= squarings; n++) factor = sqrtf(factor);
        p->density[k] = (float)slv_max(p->density[k] * factor, p->least[k / p->nodes]);
    }
}

static slv_status place_cuts(const planner *p, slv_error *error) {
    enum { STEPS = 4 };
    slv_job *job = p->job;
    const size_t count = STEPS * (p->nodes - 1);
    float at[STEPS * MAX_NODES] = {0}, demand[STEPS * MAX_NODES] = {0};
    for (size_t k = 0; k <= count; k++) at[k] = (float)k / (float)count;
    for (size_t s = 0; s < job->topology->strip_count; s++) {
        double total = 0;
        for (size_t k = 0; k < count; k++) {
            const float *density = p->density + s * p->nodes + k / STEPS;
            demand[k] =
                (float)(slv_mix(density[0], density[1], ((double)(k % STEPS) + 0.5) / STEPS) /
                        (double)count);
            total += demand[k];
        }
        const size_t pieces = (size_t)slv_clamp(ceil(total / 2 - 0.05), 1, SLV_MAX_PIECES);
        if (!slv_spread_cuts(&job->plan.strips[s], at, demand, count, pieces,
                             job->topology->strips[s].symmetric, error))
            return SLV_ERROR_MEMORY;
    }
    return SLV_OK;
}

/* Sampling much more finely than the mesh would cost more than it saves. */
static size_t choose_nodes(const slv_job *job) {
    double cells = 0;
    for (size_t f = 0; f < job->topology->face_count; f++) {
        const slv_net *net = &job->nets[f];
        cells += sqrt(slv_max(net->second[0], net->second[2]) * net->scale /
                      (8 * slv_face_budget(job, f)));
    }
    cells /= (double)job->topology->face_count;
    return cells > 24 ? 16 : cells > 6 || job->topology->face_count < 1000 ? 8 : 4;
}

static void estimate(const planner *p) {
    const slv_topology *topology = p->job->topology;
    float u[MAX_SAMPLES], v[MAX_SAMPLES];
    for (size_t j = 0, k = 0; j < p->nodes; j++) {
        for (size_t i = 0; i < p->nodes; i++, k++) {
            /* Just inside the borders, which may be poles. */
            u[k] = (float)slv_mix(0.002, 0.998, (double)i / (double)(p->nodes - 1));
            v[k] = (float)slv_mix(0.002, 0.998, (double)j / (double)(p->nodes - 1));
        }
    }
    for (size_t s = 0; s < topology->strip_count; s++) p->least[s] = 2;
    for (size_t f = 0; f < topology->face_count; f++) {
        sample_face(p, f, u, v);
        for (size_t d = 0; d < 2; d++) {
            if (slv_face_loops(&topology->faces[f], d)) p->least[topology->faces[f].strip[d]] = 4;
        }
    }
    for (size_t k = 0; k < topology->strip_count * p->nodes; k++) p->density[k] = 8;
    /* Ever higher powers of the load press, so that in the end the worst samples decide. */
    static const int squarings[] = {0, 0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4};
    for (size_t k = 0; k < SLV_COUNT_OF(squarings); k++) balance(p, squarings[k]);
}

slv_status slv_cut_strips(slv_job *job, slv_error *error) {
    const size_t nodes = choose_nodes(job), strips = job->topology->strip_count;
    const size_t samples = job->topology->face_count * FIELDS * nodes * nodes,
                 along = strips * nodes;
    float *memory = slv_allocate_zeroed(samples + 3 * along + strips, sizeof *memory, error);
    if (!memory) return SLV_ERROR_MEMORY;
    float *density = memory + samples;
    const planner p = {
        job, nodes, memory, density, density + along, density + 2 * along, density + 3 * along};
    estimate(&p);
    const slv_status status = place_cuts(&p, error);
    free(memory);
    return status;
}
