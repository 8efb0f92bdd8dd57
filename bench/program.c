#include "program.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct usage run_program(const char *const *words, const char *folder, const char *output)
{
    struct rusage used = {0};
    int status = 0;
    fflush(NULL);
    const double start = wall_seconds();
    const pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) == 0 && freopen(output, "w", stdout))
            execvp(words[0], (char *const *)words);
        _exit(EXIT_BROKEN);
    }
    const bool ended = child > 0 && wait4(child, &status, 0, &used) == child;
    return (struct usage){ended && WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_BROKEN,
                          wall_seconds() - start, 1024e-6 * (double)used.ru_maxrss};
}

void run_or_quit(const char *const *words, const char *folder, const char *output)
{
    if (run_program(words, folder, output).status != 0)
        quit(EXIT_BROKEN, "%s is missing or failed; see %s/%s", words[0], folder, output);
}

struct spread repeat_program(const char *const *words, const char *folder, const char *output,
                             int repeats)
{
    double seconds[MOST_RUNS] = {0};
    double megabytes = 0;
    int status = 0;
    for (int i = 0; i < repeats; i++) {
        const struct usage usage = run_program(words, folder, output);
        seconds[i] = usage.seconds;
        status = usage.status > status ? usage.status : status;
        megabytes = fmax(megabytes, usage.megabytes);
    }
    const double middle = median(repeats, seconds);
    return (struct spread){status <= 1 ? middle : NAN, seconds[0], seconds[repeats - 1], megabytes,
                           status == 1};
}

void remove_export(const char *folder, const char *job)
{
    char path[PATH_SIZE];
    join_path(path, folder, job, ".sti");
    unlink(path);
    join_path(path, folder, job, ".mas");
    unlink(path);
}
