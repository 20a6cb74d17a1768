#include "cli/compiler.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#define HAS_CPUID
#endif

#include "base/assets.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/process.h"
#include "emit/runtime_files.h"

static void start_command(string_list *command, bool native)
{
    command_add_setting(command, "CC", "cc");
    string_list_split(command, native ? "-O2 -fno-math-errno -march=native" : "-O2", " ");
    command_add_setting(command, "STEPSMITH_CFLAGS", "");
}

/* A cheap stand-in for the file's contents. */
static void file_identity(text *identity, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        text_printf(identity, "%lld %llu %lld\n", (long long)status.st_size,
                    (unsigned long long)status.st_ino, (long long)status.st_mtime);
}

/* A cache in a shared home may be read from machines with other instructions. */
static void processor_identity(text *identity)
{
#ifdef HAS_CPUID
    static const unsigned FEATURE_LEAVES[] = {1, 7, 0x80000001};
    for (size_t i = 0; i < COUNT_OF(FEATURE_LEAVES); i++) {
        unsigned a = 0, b = 0, c = 0, d = 0;
        __get_cpuid_count(FEATURE_LEAVES[i], 0, &a, &b, &c, &d);
        /* In leaf 1, b numbers the core that we are running on. */
        text_printf(identity, "%x %x %x %x\n", a, FEATURE_LEAVES[i] == 1 ? 0 : b, c, d);
    }
#else
    struct utsname system;
    if (uname(&system) == 0)
        text_printf(identity, "%s %s\n", system.nodename, system.machine);
#endif
}

bool compiler_identity(text *identity, fault *why)
{
    string_list command = {0};
    start_command(&command, true);
    char *path = process_locate(command.items[0]);
    const bool found =
        path != NULL || FAIL(why,
                             "cannot find the C compiler '%s': solve needs one (on Debian: apt-get "
                             "install gcc), on the PATH or named by CC",
                             command.items[0]);
    for (size_t i = 0; found && i < command.count; i++) {
        /* Behind a wrapper such as ccache, the compiler is a later word. */
        char *program = process_locate(command.items[i]);
        text_printf(identity, "%s\n", command.items[i]);
        if (program != NULL)
            file_identity(identity, program);
        free(program);
    }
    processor_identity(identity);
    free(path);
    string_list_clear(&command);
    return found;
}

static bool uses_openmp(const file_set *files)
{
    for (size_t i = 0; i < files->count; i++)
        if (strstr(text_string(&files->files[i].contents), "#pragma omp") != NULL)
            return true;
    return false;
}

typedef struct {
    const char *program;
    const file_set *files;
    const cache *store;
    text runtime_key; /* what an object of the runtime depends on, besides its name and flags */
} compilation;

typedef struct {
    const compilation *job;
    bool native, threads, large_data;
} build_flags;

static string_list command_for(build_flags flags, const char *output)
{
    string_list command = {0};
    start_command(&command, flags.native);
    if (flags.threads)
        string_list_absorb(&command, string_copy("-fopenmp"));
    if (flags.large_data)
        string_list_absorb(&command, string_copy("-mcmodel=medium"));
    string_list_absorb(&command, string_copy("-o"));
    string_list_absorb(&command, string_copy(output));
    return command;
}

/* Clears the command. */
static bool run_compiler(string_list *command, const char *output, fault *why)
{
    process_result result;
    bool ok = process_capture_tree(&result, command, why);
    if (ok && (result.status != 0 || access(output, F_OK) != 0))
        ok =
            FAIL(why, "the C compiler '%s' failed (status %d)%s%s", command->items[0],
                 result.status, result.errors.length > 0 ? ":\n" : "", text_string(&result.errors));
    process_result_clear(&result);
    string_list_clear(command);
    return ok;
}

/* Adds the object of one of the runtime's files, compiling it unless it has been kept. */
static bool add_object(string_list *link, build_flags flags, const char *name, fault *why)
{
    const cache *store = flags.job->store;
    text key = {0};
    text_printf(&key, "%s %d%d%d %s", text_string(&flags.job->runtime_key), flags.native,
                flags.threads, flags.large_data, name);
    char *kept = cache_find(store, &key, ".o");
    if (kept == NULL) {
        char *draft = string_printf("%s/%s.o", store->workshop, name);
        string_list command = command_for(flags, draft);
        string_list_absorb(&command, string_copy("-c"));
        string_list_absorb(&command, string_printf("%s/%s", store->workshop, name));
        kept =
            run_compiler(&command, draft, why) ? cache_keep(store, &key, ".o", draft, why) : NULL;
        free(draft);
    }
    if (kept != NULL)
        string_list_absorb(link, kept);
    text_clear(&key);
    return kept != NULL;
}

static bool try_build(build_flags flags, fault *why)
{
    const compilation *job = flags.job;
    string_list command = command_for(flags, job->program);
    bool ok = true;
    for (size_t i = 0; ok && i < job->files->count; i++) {
        const char *name = job->files->files[i].name;
        if (!path_has_ending(name, ".c"))
            continue;
        if (is_runtime_file(name))
            ok = add_object(&command, flags, name, why);
        else
            string_list_absorb(&command, string_printf("%s/%s", job->store->workshop, name));
    }
    string_list_absorb(&command, string_copy("-lm"));
    ok = ok && run_compiler(&command, job->program, why);
    string_list_clear(&command);
    return ok;
}

/* On x86-64, static data past 2 GB link only in the medium model. */
static bool build_native(const compilation *job, bool threads, fault *why)
{
    return try_build((build_flags){job, true, threads, false}, why) ||
           (strstr(why->message, "relocation") != NULL &&
            try_build((build_flags){job, true, threads, true}, why));
}

/* The runtime's objects serve every program that has the same tools and the same precision. */
static bool describe_runtime(text *key, const file_set *files, fault *why)
{
    text sources = {0};
    for (const asset *file = ASSETS; file->path != NULL; file++)
        if (strncmp(file->path, "runtime/", strlen("runtime/")) == 0)
            text_add(&sources, (const char *)file->contents);
    text_add(&sources, text_string(&file_set_find(files, "smith_real.h")->contents));
    cache_digest(key, &sources);
    text_clear(&sources);
    return compiler_identity(key, why);
}

bool compiler_build(const char *program, const file_set *files, const cache *store, fault *why)
{
    compilation job = {.program = program, .files = files, .store = store};
    /* Not every compiler has OpenMP or knows -march=native. */
    const bool ok = describe_runtime(&job.runtime_key, files, why) &&
                    file_set_write(files, store->workshop, why) &&
                    ((uses_openmp(files) && build_native(&job, true, why)) ||
                     build_native(&job, false, why) || try_build((build_flags){.job = &job}, why));
    text_clear(&job.runtime_key);
    return ok;
}
