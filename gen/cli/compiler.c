#include "cli/compiler.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/process.h"

static void start_command(string_list *command, bool native)
{
    command_add_setting(command, "CC", "cc");
    string_list_split(command, native ? "-O2 -fno-math-errno -march=native" : "-O2", " ");
    command_add_setting(command, "STEPSMITH_CFLAGS", "");
}

void file_identity(text *identity, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        text_printf(identity, "%lld %llu %lld.%09ld\n", (long long)status.st_size,
                    (unsigned long long)status.st_ino, (long long)status.st_mtim.tv_sec,
                    status.st_mtim.tv_nsec);
}

/* A cache in a shared home may be read from machines with other instructions. */
static void processor_identity(text *identity)
{
    FILE *stream = fopen("/proc/cpuinfo", "r");
    char line[8192];
    while (stream != NULL && fgets(line, sizeof line, stream) != NULL) {
        if (strncmp(line, "flags", strlen("flags")) == 0 ||
            strncmp(line, "Features", strlen("Features")) == 0) {
            text_add(identity, line);
            fclose(stream);
            return;
        }
    }
    if (stream != NULL)
        fclose(stream);
    struct utsname system;
    if (uname(&system) == 0)
        text_printf(identity, "%s %s\n", system.nodename, system.machine);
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

static bool try_build(const char *program, const file_set *files, const char *directory,
                      bool native, const char *extra, fault *why)
{
    string_list command = {0};
    start_command(&command, native);
    if (extra != NULL)
        string_list_split(&command, extra, " ");
    string_list_absorb(&command, string_copy("-o"));
    string_list_absorb(&command, string_copy(program));
    for (size_t i = 0; i < files->count; i++)
        if (path_has_ending(files->files[i].name, ".c"))
            string_list_absorb(&command, string_printf("%s/%s", directory, files->files[i].name));
    string_list_absorb(&command, string_copy("-lm"));
    process_result result;
    bool ok = process_capture(&result, &command, "", why);
    char *made = process_locate(program);
    if (ok && (result.status != 0 || made == NULL))
        ok =
            FAIL(why, "the C compiler '%s' failed (status %d)%s%s", command.items[0], result.status,
                 result.errors.length > 0 ? ":\n" : "", text_string(&result.errors));
    free(made);
    process_result_clear(&result);
    string_list_clear(&command);
    return ok;
}

/* On x86-64, static data past 2 GB link only in the medium model. */
static bool build_native(const char *program, const file_set *files, const char *directory,
                         bool threads, fault *why)
{
    return try_build(program, files, directory, true, threads ? "-fopenmp" : NULL, why) ||
           (strstr(why->message, "relocation") != NULL &&
            try_build(program, files, directory, true,
                      threads ? "-fopenmp -mcmodel=medium" : "-mcmodel=medium", why));
}

bool compiler_build(const char *program, const file_set *files, const char *directory, fault *why)
{
    /* Not every compiler has OpenMP or knows -march=native. */
    return (uses_openmp(files) && build_native(program, files, directory, true, why)) ||
           build_native(program, files, directory, false, why) ||
           try_build(program, files, directory, false, NULL, why);
}
