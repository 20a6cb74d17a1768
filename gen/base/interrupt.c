#include "base/interrupt.h"

#include <signal.h>
#include <stddef.h>

/* Past every system's last signal. sigaction refuses the numbers that name none. */
enum { SIGNAL_BOUND = 129 };

static volatile sig_atomic_t received, child;
static int holds;

static void on_signal(int number)
{
    /* SIGTERM lets a compiler remove its own files. A second signal does not wait for that. */
    if (child != 0)
        kill((pid_t)child, received == 0 ? SIGTERM : SIGKILL);
    if (received == 0)
        received = number;
}

static bool ends_a_program(int number)
{
#ifdef SIGWINCH
    if (number == SIGWINCH)
        return false;
#endif
#ifdef SIGINFO
    if (number == SIGINFO)
        return false;
#endif
    return number != SIGCHLD && number != SIGCONT && number != SIGURG && number != SIGTSTP &&
           number != SIGTTIN && number != SIGTTOU;
}

/* A signal that is ignored, as under nohup, or that has a handler of its own, is left so. */
static void replace_handlers(void (*old)(int), void (*replacement)(int))
{
    for (int number = 1; number < SIGNAL_BOUND; number++) {
        struct sigaction action;
        if (!ends_a_program(number) || sigaction(number, NULL, &action) != 0 ||
            action.sa_handler != old)
            continue;
        /* A true fault recurs when its handler returns, and must then be fatal. */
        const bool recurs =
            number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGILL;
        action = (struct sigaction){.sa_flags = recurs ? (int)SA_RESETHAND : 0};
        action.sa_handler = replacement;
        sigfillset(&action.sa_mask);
        sigaction(number, &action, NULL);
    }
}

void interrupt_hold(void)
{
    if (holds++ == 0)
        replace_handlers(SIG_DFL, on_signal);
}

void interrupt_release(void)
{
    if (--holds > 0)
        return;
    replace_handlers(on_signal, SIG_DFL);
    if (received != 0)
        raise(received);
}

bool interrupt_has_come(void)
{
    return received != 0;
}

void interrupt_set_child(pid_t target)
{
    child = target;
    if (target != 0 && received != 0)
        kill(target, SIGTERM);
}
