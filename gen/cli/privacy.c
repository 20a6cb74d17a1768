#include "cli/privacy.h"

#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Many systems give each user a group of the same name, and let it write to all new folders. */
static bool is_own_group(gid_t id)
{
    const struct passwd *user = getpwuid(geteuid());
    const struct group *group = getgrgid(id);
    return user != NULL && group != NULL && user->pw_gid == id && group->gr_mem[0] == NULL &&
           strcmp(user->pw_name, group->gr_name) == 0;
}

static bool others_may_write(const struct stat *status)
{
    return (status->st_mode & S_IWOTH) != 0 ||
           ((status->st_mode & S_IWGRP) != 0 && !is_own_group(status->st_gid));
}

static bool is_private(const struct stat *status)
{
    return status->st_uid == geteuid() && !others_may_write(status);
}

bool file_is_private(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISREG(status.st_mode) && is_private(&status);
}

/* In a sticky folder, such as /tmp, others cannot move what is ours. */
static bool check_ancestors(char *path, fault *why)
{
    bool ok = true;
    for (char *slash = path; ok && (slash = strchr(slash + 1, '/')) != NULL;) {
        struct stat status;
        *slash = '\0';
        ok = (stat(path, &status) == 0 &&
              ((status.st_mode & S_ISVTX) != 0 || !others_may_write(&status))) ||
             FAIL(why, "others can write to %s", path);
        *slash = '/';
    }
    return ok;
}

char *private_folder_path(const char *folder, fault *why)
{
    char *path = realpath(folder, NULL);
    struct stat status;
    if (path == NULL || access(path, W_OK) != 0 || stat(path, &status) != 0)
        fault_record(why, (position){0}, "cannot write to %s", folder);
    else if (!is_private(&status))
        fault_record(why, (position){0}, "others can write to %s", folder);
    else if (check_ancestors(path, why))
        return path;
    free(path);
    return NULL;
}
