#include "cli/cache.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/compiler.h"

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
        return string_printf("%s%s", *chosen == '/' ? "" : "./", chosen);
    if (base != NULL && *base == '/')
        return string_printf("%s/stepsmith", base);
    return home != NULL ? string_printf("%s/.cache/stepsmith", home) : NULL;
}

/* Programs are run from here, so no stranger may be able to put one here. */
static bool is_private(const char *folder)
{
    struct stat status;
    return stat(folder, &status) == 0 && status.st_uid == geteuid() &&
           (status.st_mode & S_IWOTH) == 0 && access(folder, W_OK) == 0;
}

static char *new_folder(const char *parent, fault *why)
{
    char *folder = string_printf("%s/stepsmith-XXXXXX", parent);
    if (mkdtemp(folder) != NULL)
        return folder;
    fault_record(why, (position){0}, "cannot create a folder in %s: %s", parent, strerror(errno));
    free(folder);
    return NULL;
}

/* FNV-1a, with the high bits folded back in, from one of two starting values. */
static uint64_t hash(const text *key, uint64_t state)
{
    for (size_t i = 0; i < key->length; i++) {
        state = (state ^ (unsigned char)key->bytes[i]) * UINT64_C(0x100000001b3);
        state ^= state >> 32;
    }
    return state;
}

static char *path_for(const cache_entry *entry, const text *key)
{
    return string_printf("%s/%016" PRIx64 "%016" PRIx64, entry->folder,
                         hash(key, UINT64_C(0xcbf29ce484222325)), hash(key, key->length));
}

/* The runtime's objects serve every program that has the same tools and the same precision. */
static char *object_prefix(const cache_entry *entry, const text *tools, const file_set *sources)
{
    text key = {0};
    text_add(&key, text_string(tools));
    for (size_t i = 0; i < sources->count; i++)
        if (strcmp(sources->files[i].name, "smith_real.h") == 0)
            text_add(&key, text_string(&sources->files[i].contents));
    char *prefix = path_for(entry, &key);
    text_clear(&key);
    return prefix;
}

bool cache_entry_init(cache_entry *entry, const text *key, fault *why)
{
    *entry = (cache_entry){.folder = usual_folder()};
    const mode_t mask = umask(S_IRWXG | S_IRWXO);
    const bool usable =
        entry->folder != NULL && directory_create(entry->folder, why) && is_private(entry->folder);
    umask(mask);
    *why = (fault){0};
    if (!usable) {
        free(entry->folder);
        entry->folder = new_folder(setting("TMPDIR") != NULL ? setting("TMPDIR") : "/tmp", why);
        entry->temporary = entry->folder != NULL;
        if (entry->folder == NULL)
            return false;
    }
    entry->program = path_for(entry, key);
    return true;
}

void cache_entry_clear(cache_entry *entry)
{
    if (entry->temporary)
        directory_remove(entry->folder);
    free(entry->folder);
    free(entry->program);
}

bool cache_entry_is_ready(const cache_entry *entry)
{
    struct stat status;
    return stat(entry->program, &status) == 0 && status.st_size > 0 &&
           access(entry->program, X_OK) == 0;
}

bool cache_entry_build(const cache_entry *entry, const file_set *sources, const text *tools,
                       fault *why)
{
    char *folder = new_folder(entry->folder, why);
    if (folder == NULL)
        return false;
    char *program = string_printf("%s/solver", folder),
         *objects = object_prefix(entry, tools, sources);
    const bool ok = file_set_write(sources, folder, why) &&
                    compiler_build(&(compilation){program, sources, folder, objects}, why) &&
                    (rename(program, entry->program) == 0 ||
                     FAIL(why, "cannot write %s: %s", entry->program, strerror(errno)));
    directory_remove(folder);
    free(objects);
    free(program);
    free(folder);
    return ok;
}
