#include "cli/cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/checksum.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "cli/privacy.h"

/* Every name in the cache starts with a digest. Other files of the folder are never touched. */
enum { DIGEST_DIGITS = 32 };

/* A workshop of this age was left by a run that was killed outright. */
enum { ABANDONED_SECONDS = 24 * 60 * 60 };

static const char *setting(const char *variable)
{
    const char *value = getenv(variable);
    return value != NULL && *value != '\0' ? value : NULL;
}

static char *usual_folder(void)
{
    const char *chosen = setting("STEPSMITH_CACHE"), *base = setting("XDG_CACHE_HOME"),
               *home = setting("HOME");
    if (chosen != NULL)
        return string_copy(chosen);
    if (base != NULL && *base == '/')
        return string_printf("%s/stepsmith", base);
    return home != NULL ? string_printf("%s/.cache/stepsmith", home) : NULL;
}

void cache_init(cache *store)
{
    static bool has_told;
    char *usual = usual_folder();
    fault why;
    *store = (cache){0};
    if (usual == NULL)
        return;
    const mode_t mask = umask(S_IRWXG | S_IRWXO);
    if (directory_create(usual, &why))
        store->folder = private_folder_path(usual, &why);
    umask(mask);
    if (store->folder == NULL && !has_told)
        fprintf(stderr, "stepsmith: the solver is not cached: %s\n", why.message);
    has_told |= store->folder == NULL;
    free(usual);
}

/* The high bits are folded back in, so that two starting values give unrelated results. */
static uint64_t hash(const text *bytes, uint64_t state)
{
    for (size_t i = 0; i < bytes->length; i++) {
        state = checksum_add(state, bytes->bytes[i]);
        state ^= state >> 32;
    }
    return state;
}

void cache_digest(text *key, const text *bytes)
{
    text_printf(key, "%016" PRIx64 "%016" PRIx64, hash(bytes, CHECKSUM_START),
                hash(bytes, bytes->length));
}

static char *path_for(const cache *store, const text *key, const char *ending)
{
    text path = {0};
    text_printf(&path, "%s/", store->folder);
    cache_digest(&path, key);
    text_add(&path, ending);
    return text_release(&path);
}

bool cache_open_workshop(cache *store, fault *why)
{
    char *folder = store->folder != NULL ? path_for(store, &(text){0}, "-XXXXXX")
                                         : string_printf("%s/stepsmith-XXXXXX", temporary_folder());
    interrupt_hold();
    if (mkdtemp(folder) != NULL) {
        store->workshop = folder;
        return true;
    }
    fault_record(why, (position){0}, "cannot create %s: %s", folder, strerror(errno));
    free(folder);
    interrupt_release();
    return false;
}

/* What the file's record holds: its permissions and a digest of its contents. */
static bool describe(text *record, const char *path, fault *why)
{
    text contents = {0};
    struct stat status;
    const bool ok = file_read(&contents, path, SIZE_MAX - 1, why) &&
                    (stat(path, &status) == 0 || FAIL(why, "%s has gone", path));
    if (ok)
        text_printf(record, "%o ", (unsigned)status.st_mode);
    cache_digest(record, &contents);
    text_clear(&contents);
    return ok;
}

char *cache_find(const cache *store, const text *key, const char *ending)
{
    if (store->folder == NULL)
        return NULL;
    char *path = path_for(store, key, ending), *record_path = path_for(store, key, ".sum");
    text recorded = {0}, actual = {0};
    fault ignored;
    if (file_is_private(path) && describe(&actual, path, &ignored) &&
        file_read(&recorded, record_path, actual.length, &ignored) &&
        strcmp(text_string(&recorded), text_string(&actual)) == 0) {
        utimensat(AT_FDCWD, path, NULL, 0); /* the time of change stands for that of last use */
        utimensat(AT_FDCWD, record_path, NULL, 0);
    } else {
        free(path);
        path = NULL;
    }
    text_clear(&actual);
    text_clear(&recorded);
    free(record_path);
    return path;
}

char *cache_keep(const cache *store, const text *key, const char *ending, const char *made,
                 fault *why)
{
    if (store->folder == NULL)
        return string_copy(made);
    char *path = path_for(store, key, ending), *record_path = path_for(store, key, ".sum");
    text record = {0};
    chmod(made, S_IRWXU);
    unlink(record_path); /* so that a link in its place is not followed */
    if (!describe(&record, made, why) || !file_write(record_path, &record, why) ||
        !(rename(made, path) == 0 || FAIL(why, "cannot write %s: %s", path, strerror(errno)))) {
        free(path);
        path = NULL;
    }
    text_clear(&record);
    free(record_path);
    return path;
}

typedef struct {
    char *path;
    time_t used;
    off_t bytes;
} kept_file;

static int newest_first(const void *a, const void *b)
{
    const time_t first = ((const kept_file *)a)->used, second = ((const kept_file *)b)->used;
    return (first < second) - (first > second);
}

static size_t list_files(kept_file **files, const char *folder)
{
    size_t count = 0;
    DIR *directory = opendir(folder);
    if (directory == NULL)
        return 0;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        struct stat status;
        if (strspn(entry->d_name, "0123456789abcdef") != DIGEST_DIGITS ||
            fstatat(dirfd(directory), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        char *path = string_printf("%s/%s", folder, entry->d_name);
        if (S_ISREG(status.st_mode)) {
            *APPEND(*files, count) = (kept_file){path, status.st_mtime, status.st_size};
            continue;
        }
        if (S_ISDIR(status.st_mode) && difftime(time(NULL), status.st_mtime) > ABANDONED_SECONDS)
            directory_remove(path);
        free(path);
    }
    closedir(directory);
    return count;
}

static void evict(const char *folder)
{
    kept_file *files = NULL;
    const size_t count = list_files(&files, folder);
    if (count > 0)
        qsort(files, count, sizeof *files, newest_first);
    off_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += files[i].bytes;
        if (total > CACHE_MAX_BYTES)
            unlink(files[i].path);
        free(files[i].path);
    }
    free(files);
}

void cache_close_workshop(cache *store)
{
    if (store->workshop == NULL)
        return;
    directory_remove(store->workshop);
    free(store->workshop);
    store->workshop = NULL;
    store->has_grown = store->folder != NULL;
    interrupt_release();
}

void cache_clear(cache *store)
{
    cache_close_workshop(store);
    if (store->has_grown)
        evict(store->folder);
    free(store->folder);
}
