/* Many threads, some in a signal handler, race to make the first call in many fresh processes.
   ../checks/dispatch.c interrupts a call in progress. */
#include "witness.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PROCESSES = 200, THREADS = 16 };

static pthread_barrier_t start;
static atomic_int right;

static void call(int signal) {
    (void)signal;
    right += hypot_is_ours();
}

static void *race(void *by_signal) {
    pthread_barrier_wait(&start);
    if (by_signal) raise(SIGUSR1);
    else call(0);
    return NULL;
}

static int run_race(void) {
    pthread_t threads[THREADS];
    signal(SIGUSR1, call);
    pthread_barrier_init(&start, NULL, THREADS);
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, race, i % 4 ? NULL : threads) != 0) return 1;
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    return right != THREADS;
}

int main(void) {
    for (int i = 0; i < PROCESSES; i++) {
        pid_t child = fork();
        if (child == 0) _exit(run_race());
        int status;
        if (child < 0 || waitpid(child, &status, 0) != child || status != 0) return 1;
    }
    return 0;
}
