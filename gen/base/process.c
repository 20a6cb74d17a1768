#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/files.h"
#include "base/interrupt.h"
#include "base/memory.h"

extern char **environ;

void process_result_clear(process_result *result)
{
    text_clear(&result->output);
    text_clear(&result->errors);
}

/* A tree gets a process group, so that all of it can be ended. A single process stays in ours, and
 * so under the terminal's job control. */
typedef enum { PROCESS_SINGLE, PROCESS_TREE } process_role;

/* A signal must be able to end the child, whatever our own parent ignored or blocked. */
static void attributes_init(posix_spawnattr_t *attributes, process_role role)
{
    sigset_t signals;
    posix_spawnattr_init(attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(attributes, &signals);
    sigaddset(&signals, SIGTERM);
    posix_spawnattr_setsigdefault(attributes, &signals);
    posix_spawnattr_setflags(attributes,
                             (short)(POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                     (role == PROCESS_TREE ? POSIX_SPAWN_SETPGROUP : 0)));
}

/* `streams` are the descriptors for its three standard ones, with -1 for our own. The caller holds
 * interrupts until `finish`. */
static bool start(pid_t *child, const string_list *command, process_role role, const int *streams,
                  fault *why)
{
    if (interrupt_has_come())
        return FAIL(why, "interrupted");
    signal(SIGCHLD, SIG_DFL); /* where it is ignored, no child can be waited for */
    if (temporary_folder() != getenv("TMPDIR"))
        unsetenv("TMPDIR"); /* not every compiler copes with one that is missing */
    fflush(NULL);
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_t redirections;
    attributes_init(&attributes, role);
    posix_spawn_file_actions_init(&redirections);
    for (int i = 0; i < 3; i++)
        if (streams[i] >= 0)
            posix_spawn_file_actions_adddup2(&redirections, streams[i], i);
    char **arguments = memory_new(command->count + 1, sizeof *arguments);
    memcpy(arguments, command->items, command->count * sizeof *arguments);
    const int error =
        posix_spawnp(child, arguments[0], &redirections, &attributes, arguments, environ);
    free(arguments);
    posix_spawn_file_actions_destroy(&redirections);
    posix_spawnattr_destroy(&attributes);
    if (error != 0)
        return FAIL(why, "cannot run %s: %s", command->items[0], strerror(error));
    interrupt_set_child(role == PROCESS_TREE ? -*child : *child);
    return true;
}

static bool finish(int *status, pid_t child, const string_list *command, fault *why)
{
    int outcome = 0;
    pid_t ended = 0;
    do
        ended = waitpid(child, &outcome, 0);
    while (ended < 0 && errno == EINTR);
    interrupt_set_child(0);
    *status = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome);
    return (ended > 0 || FAIL(why, "cannot wait for %s: %s", command->items[0], strerror(errno))) &&
           (!interrupt_has_come() || FAIL(why, "interrupted"));
}

static void pass_lines(int descriptor, const line_sink *sink)
{
    FILE *stream = fdopen(descriptor, "r");
    char *line = NULL;
    size_t room = 0;
    while (stream != NULL && getline(&line, &room, stream) > 0 && sink->take(sink->context, line))
        continue;
    free(line);
    if (stream != NULL)
        fclose(stream);
}

bool process_run(int *status, const string_list *command, const line_sink *sink, fault *why)
{
    int ends[2] = {-1, -1};
    if (sink != NULL && (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0))
        return FAIL(why, "cannot make a pipe: %s", strerror(errno));
    const int errors = sink != NULL && sink->is_quiet ? open("/dev/null", O_WRONLY) : -1;
    pid_t child = 0;
    interrupt_hold();
    bool ok = start(&child, command, PROCESS_SINGLE, (int[]){-1, ends[1], errors}, why);
    if (errors >= 0)
        close(errors);
    if (sink != NULL) {
        close(ends[1]);
        pass_lines(ends[0], sink);
    }
    ok = ok && finish(status, child, command, why);
    interrupt_release();
    return ok;
}

static bool capture(process_result *result, const string_list *command, process_role role,
                    const char *input, fault *why)
{
    /* Files, unlike pipes, cannot deadlock however much either side writes. */
    FILE *streams[] = {temporary_stream(), temporary_stream(), temporary_stream()};
    *result = (process_result){0};
    bool ok = (streams[0] != NULL && streams[1] != NULL && streams[2] != NULL &&
               fputs(input, streams[0]) >= 0 && fseek(streams[0], 0, SEEK_SET) == 0) ||
              FAIL(why, "cannot write a temporary file: %s", strerror(errno));
    if (ok) {
        const int descriptors[] = {fileno(streams[0]), fileno(streams[1]), fileno(streams[2])};
        pid_t child = 0;
        interrupt_hold();
        ok = start(&child, command, role, descriptors, why) &&
             finish(&result->status, child, command, why);
        interrupt_release();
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

bool process_capture(process_result *result, const string_list *command, const char *input,
                     fault *why)
{
    return capture(result, command, PROCESS_SINGLE, input, why);
}

bool process_capture_tree(process_result *result, const string_list *command, fault *why)
{
    return capture(result, command, PROCESS_TREE, "", why);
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

static const char BLANKS[] = " \t\n";

/* Quotes and backslashes act as in the shell, and nothing is expanded. */
static char *next_word(const char **cursor)
{
    text word = {0};
    char quote = '\0';
    const char *next = *cursor;
    for (; *next != '\0' && (quote != '\0' || strchr(BLANKS, *next) == NULL); next++) {
        if (*next == quote) {
            quote = '\0';
        } else if (quote == '\0' && (*next == '"' || *next == '\'')) {
            quote = *next;
        } else {
            next += *next == '\\' && next[1] != '\0' &&
                    (quote == '\0' || (quote == '"' && strchr("\"\\$`", next[1]) != NULL));
            text_add_bytes(&word, next, 1);
        }
    }
    *cursor = next;
    return text_release(&word);
}

void command_add_setting(string_list *command, const char *variable, const char *fallback)
{
    const char *setting = getenv(variable);
    if (setting == NULL || setting[strspn(setting, BLANKS)] == '\0')
        setting = fallback;
    if (strchr(setting, '/') != NULL && is_program(setting)) { /* a path may hold spaces */
        string_list_absorb(command, string_copy(setting));
        return;
    }
    while (*(setting += strspn(setting, BLANKS)) != '\0')
        string_list_absorb(command, next_word(&setting));
}
