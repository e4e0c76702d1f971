#include "viewer/source.h"

#include "render/support.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool source_copy(source *copy, const source *original) {
    *copy = (source){.names = calloc(original->count + 1, sizeof *copy->names)};
    for (; copy->names && copy->count < original->count; copy->count++) {
        copy->names[copy->count] = strdup(original->names[copy->count]);
        if (!copy->names[copy->count]) return false;
    }
    if (original->curve_file) copy->curve_file = strdup(original->curve_file);
    return copy->names && (copy->curve_file || !original->curve_file);
}

void source_release(source *from) {
    for (size_t i = 0; i < from->count; i++) free(from->names[i]);
    free(from->names);
    free(from->curve_file);
    *from = (source){0};
}

void source_take(source *to, source *from) {
    source_release(to);
    *to = *from;
    *from = (source){0};
}

const char *source_name(const source *from, size_t index) {
    if (index < from->count) return from->names[index];
    return index == from->count ? from->curve_file : NULL;
}

const char *source_title(const source *from) {
    const char *path = source_name(from, 0), *slash = strrchr(path, '/');
    if (slash) return slash + 1;
    return strcmp(path, "-") == 0 ? "input" : path;
}

bool source_has_input(const source *from) {
    for (size_t i = 0; source_name(from, i); i++)
        if (strcmp(source_name(from, i), "-") == 0) return true;
    return false;
}

static uint64_t add_stamp(uint64_t stamp, const char *path) {
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode)) return stamp;
    const uint64_t facts[] = {(uint64_t)file.st_mtim.tv_sec, (uint64_t)file.st_mtim.tv_nsec,
                              (uint64_t)file.st_size, file.st_ino};
    for (size_t i = 0; i < COUNT_OF(facts); i++) stamp = (stamp + facts[i]) * 0x9e3779b97f4a7c15U;
    return stamp | 1U;
}

uint64_t source_stamp(const source *from) {
    uint64_t stamp = 0;
    for (size_t i = 0; source_name(from, i); i++) stamp = add_stamp(stamp, source_name(from, i));
    return stamp;
}
