#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/memory.h"

text *file_set_add(file_set *set, char *name)
{
    named_file *file = APPEND(set->files, set->count);
    file->name = name;
    return &file->contents;
}

void file_set_clear(file_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        free(set->files[i].name);
        text_clear(&set->files[i].contents);
    }
    free(set->files);
    *set = (file_set){0};
}

named_file *file_set_find(const file_set *set, const char *name)
{
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->files[i].name, name) == 0)
            return &set->files[i];
    return NULL;
}

static bool is_directory(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool directory_create(const char *path, fault *why)
{
    if (*path == '\0')
        return FAIL(why, "the directory's name is empty");
    char *prefix = string_copy(path);
    bool ok = true;
    for (size_t end = 1; ok && path[end - 1] != '\0'; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        prefix[end] = '\0';
        const int error = mkdir(prefix, 0777) == 0 ? 0 : errno;
        if (!is_directory(prefix))
            ok = FAIL(why, "cannot create the directory %s: %s", prefix,
                      error == EEXIST ? "a file has that name" : strerror(error));
        prefix[end] = path[end];
    }
    free(prefix);
    return ok;
}

void directory_remove(const char *path)
{
    DIR *directory = opendir(path);
    if (directory == NULL)
        return;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;)
        unlinkat(dirfd(directory), entry->d_name, 0);
    closedir(directory);
    rmdir(path);
}

const char *temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen != NULL && is_directory(chosen) && access(chosen, W_OK | X_OK) == 0 ? chosen
                                                                                      : "/tmp";
}

FILE *temporary_stream(void)
{
    char *path = string_printf("%s/stepsmith-XXXXXX", temporary_folder());
    interrupt_hold();
    const int descriptor = mkstemp(path), error = errno;
    if (descriptor >= 0)
        unlink(path);
    interrupt_release();
    free(path);
    errno = error;
    return descriptor >= 0 ? fdopen(descriptor, "w+b") : NULL;
}

static bool write_and_close(FILE *stream, const char *target, const text *contents, fault *why)
{
    bool ok = stream != NULL &&
              fwrite(text_string(contents), 1, contents->length, stream) == contents->length;
    if (stream != NULL && fclose(stream) != 0)
        ok = false;
    return ok || FAIL(why, "cannot write %s: %s", target, strerror(errno));
}

static bool write_draft(const char *draft, const char *target, const text *contents, fault *why)
{
    if (is_directory(target))
        return FAIL(why, "cannot write %s: it is a directory", target);
    unlink(draft);
    return write_and_close(fopen(draft, "wbx"), target, contents, why);
}

static bool replace_all(const file_set *set, const string_list *targets, fault *why)
{
    string_list drafts = {0};
    bool ok = true;
    interrupt_hold();
    for (size_t i = 0; ok && i < targets->count; i++) {
        string_list_absorb(&drafts, string_printf("%s.%ld.tmp", targets->items[i], (long)getpid()));
        ok = write_draft(drafts.items[i], targets->items[i], &set->files[i].contents, why);
    }
    for (size_t i = 0; i < drafts.count; i++) {
        if (ok && rename(drafts.items[i], targets->items[i]) != 0)
            ok = FAIL(why, "cannot replace %s: %s", targets->items[i], strerror(errno));
        if (!ok)
            unlink(drafts.items[i]);
    }
    interrupt_release();
    string_list_clear(&drafts);
    return ok;
}

bool file_set_write(const file_set *set, const char *directory, fault *why)
{
    string_list targets = {0};
    for (size_t i = 0; i < set->count; i++)
        string_list_absorb(&targets, string_printf("%s/%s", directory, set->files[i].name));
    const bool ok = directory_create(directory, why) && replace_all(set, &targets, why);
    string_list_clear(&targets);
    return ok;
}

bool file_write(const char *path, const text *contents, fault *why)
{
    struct stat status;
    if (*path == '\0')
        return FAIL(why, "the file's name is empty");
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return write_and_close(fopen(path, "wb"), path, contents, why);
    char *linked =
        lstat(path, &status) == 0 && S_ISLNK(status.st_mode) ? realpath(path, NULL) : NULL;
    string_list targets = {0};
    string_list_absorb(&targets, linked != NULL ? linked : string_copy(path));
    file_set set = {0};
    text_add_bytes(file_set_add(&set, NULL), text_string(contents), contents->length);
    const bool ok = replace_all(&set, &targets, why);
    file_set_clear(&set);
    string_list_clear(&targets);
    return ok;
}

bool stream_read(text *contents, FILE *stream, size_t limit)
{
    char chunk[16384];
    while (limit > 0) {
        const size_t length = fread(chunk, 1, limit < sizeof chunk ? limit : sizeof chunk, stream);
        if (length == 0)
            break;
        text_add_bytes(contents, chunk, length);
        limit -= length;
    }
    return ferror(stream) == 0;
}

bool file_read(text *contents, const char *path, size_t limit, fault *why)
{
    FILE *stream = fopen(path, "rb");
    struct stat status;
    const bool is_too_large = stream != NULL && fstat(fileno(stream), &status) == 0 &&
                              S_ISREG(status.st_mode) && (uintmax_t)status.st_size > limit;
    bool ok = is_too_large || (stream != NULL && stream_read(contents, stream, limit + 1));
    if (!ok)
        ok = FAIL(why, "cannot read %s: %s", path, strerror(errno));
    else if (is_too_large || contents->length > limit)
        ok = FAIL(why, "%s is larger than the limit of %zu bytes", path, limit);
    if (stream != NULL)
        fclose(stream);
    return ok;
}
