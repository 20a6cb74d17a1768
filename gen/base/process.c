#include "base/process.h"

#include <errno.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"

extern char **environ;

void process_result_clear(process_result *result)
{
    text_clear(&result->output);
    text_clear(&result->errors);
}

static bool spawn_and_wait(int *status, const string_list *command,
                           const posix_spawn_file_actions_t *redirections, fault *why)
{
    char **arguments = memory_new(command->count + 1, sizeof *arguments);
    memcpy(arguments, command->items, command->count * sizeof *arguments);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments[0], redirections, NULL, arguments, environ);
    free(arguments);
    if (error != 0)
        return FAIL(why, "cannot run %s: %s", command->items[0], strerror(error));
    int outcome = 0;
    while (waitpid(child, &outcome, 0) < 0)
        if (errno != EINTR)
            return FAIL(why, "cannot wait for %s: %s", command->items[0], strerror(errno));
    *status = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome);
    return true;
}

bool process_run(int *status, const string_list *command, fault *why)
{
    fflush(NULL);
    return spawn_and_wait(status, command, NULL, why);
}

bool process_capture(process_result *result, const string_list *command, const char *input,
                     fault *why)
{
    /* Files, unlike pipes, cannot deadlock however much either side writes. */
    FILE *streams[] = {tmpfile(), tmpfile(), tmpfile()};
    *result = (process_result){0};
    bool ok = (streams[0] != NULL && streams[1] != NULL && streams[2] != NULL &&
               fputs(input, streams[0]) >= 0 && fseek(streams[0], 0, SEEK_SET) == 0) ||
              FAIL(why, "cannot write a temporary file: %s", strerror(errno));
    if (ok) {
        posix_spawn_file_actions_t redirections;
        posix_spawn_file_actions_init(&redirections);
        for (int i = 0; i < 3; i++)
            posix_spawn_file_actions_adddup2(&redirections, fileno(streams[i]), i);
        ok = spawn_and_wait(&result->status, command, &redirections, why);
        posix_spawn_file_actions_destroy(&redirections);
    }
    for (int i = 0; i < 3; i++) {
        if (ok && i > 0) {
            rewind(streams[i]);
            ok = stream_read(i == 1 ? &result->output : &result->errors, streams[i], SIZE_MAX) ||
                 FAIL(why, "cannot read a temporary file: %s", strerror(errno));
        }
        if (streams[i] != NULL)
            fclose(streams[i]);
    }
    return ok;
}

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

char *process_locate(const char *program)
{
    if (strchr(program, '/') != NULL)
        return is_program(program) ? string_copy(program) : NULL;
    const char *search = getenv("PATH");
    string_list directories = {0};
    string_list_split(&directories, search != NULL ? search : "/bin:/usr/bin", ":");
    char *path = NULL;
    for (size_t i = 0; path == NULL && i < directories.count; i++) {
        const char *directory = directories.items[i];
        path = string_printf("%s/%s", *directory != '\0' ? directory : ".", program);
        if (!is_program(path)) {
            free(path);
            path = NULL;
        }
    }
    string_list_clear(&directories);
    return path;
}

void command_add_setting(string_list *command, const char *variable, const char *fallback)
{
    const char *setting = getenv(variable);
    if (setting == NULL || setting[strspn(setting, " \t")] == '\0')
        setting = fallback;
    if (strchr(setting, '/') != NULL && is_program(setting)) { /* a path may hold spaces */
        string_list_absorb(command, string_copy(setting));
        return;
    }
    string_list words = {0};
    string_list_split(&words, setting, " \t");
    for (size_t i = 0; i < words.count; i++)
        if (*words.items[i] != '\0')
            string_list_absorb(command, string_copy(words.items[i]));
    string_list_clear(&words);
}
