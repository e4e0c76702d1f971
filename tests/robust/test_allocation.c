/* Each allocation of each job fails in turn. The linker's --wrap sends the library's calls here. */
#include "io/files.h"
#include "robust/jobs.h"

#include <stdatomic.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);

/* Calls are numbered from 0, and those from `first_failure` up to `end_of_failures` fail. */
static size_t first_failure, end_of_failures;
static atomic_size_t calls;
static atomic_long blocks_held;

static bool next_call_fails(void) {
    const size_t call = calls++;
    return call >= first_failure && call < end_of_failures;
}

static void *counted(void *memory) {
    blocks_held += memory != NULL;
    return memory;
}

void *__wrap_malloc(size_t size) {
    return next_call_fails() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return next_call_fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t size) {
    if (!memory) return __wrap_malloc(size);
    return next_call_fails() ? NULL : __real_realloc(memory, size);
}

void __wrap_free(void *memory) {
    blocks_held -= memory != NULL;
    __real_free(memory);
}

/* Returns the number of allocations that the job asked for. A job may get by without one, if its
 * result is the same. */
static size_t perform(size_t job, job_run *run, size_t first, size_t end) {
    const uint64_t expected = run->digest;
    first_failure = first;
    end_of_failures = end;
    calls = 0;
    blocks_held = 0;
    const bool done = job_perform(job, run);
    const size_t count = calls;
    const long leaked = blocks_held;
    end_of_failures = 0;
    const bool refused = first < end && run->error.status == SLV_ERROR_MEMORY &&
                         strstr(run->error.message, "out of memory");
    ck_assert_msg(done ? first == end || run->digest == expected : refused,
                  "%s, with allocation %zu failing: %s", job_name(job), first,
                  done ? "the result differs" : run->error.message);
    ck_assert_msg(leaked == 0 && scratch_file_count() == 0,
                  "%s, with allocation %zu failing, leaves a file or %ld blocks", job_name(job),
                  first, leaked);
    return count;
}

START_TEST(each_allocation_may_fail) {
    materials made = materials_create();
    job_run clean = {.from = &made, .output = scratch_path("out")};
    const size_t job = (size_t)_i, count = perform(job, &clean, 0, 0);
    ck_assert_uint_gt(count, 0);
    for (size_t call = 0; call < count; call++) {
        job_run once = clean, for_good = clean;
        (void)perform(job, &once, call, call + 1);
        (void)perform(job, &for_good, call, SIZE_MAX);
    }
    materials_destroy(&made);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("allocation");
    tcase_add_loop_test(scratch_case(suite, "allocation"), each_allocation_may_fail, 0,
                        (int)job_count());
    return suite;
}
