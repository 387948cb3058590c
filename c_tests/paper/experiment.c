#include "experiment.h"

#include "../base/random.h"
#include "../base/report.h"
#include "../oracle/oracle.h"

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { BATCH = 1 << 16 };

struct work {
    struct function functions[METHODS];
    uint64_t seed, total;
    /* The lock guards the rest. */
    pthread_mutex_t lock;
    struct row *rows;
    int next_row, percent_shown;
    uint64_t next_pair, done;
};

static void run_batch(const struct work *work, int row, uint64_t first, uint64_t count, struct errors *errors) {
    struct random random = {work->seed};
    random.state = random_word(&random) + first * ROWS + row;
    random.state = random_word(&random);
    for (uint64_t i = 0; i < count; i++) {
        double a, b;
        if (row == NORMAL_ROW) random_normals(&random, &a, &b);
        else a = random_significand(&random) * (1 << row), b = random_significand(&random);
        u128 x = from_double(a), y = from_double(b), right = oracle(&binary64, x, y).in[NEAREST].value;
        for (int m = 0; m < METHODS; m++) count_error(&errors[m], call(&work->functions[m], x, y), right);
    }
}

static void show_progress(struct work *work) {
    bool terminal = isatty(STDERR_FILENO);
    int percent = 100 * work->done / work->total;
    if (percent < work->percent_shown + (terminal ? 1 : 10) && work->done < work->total) return;
    work->percent_shown = percent;
    fprintf(stderr, "%s%d%%%s", terminal ? "\r" : " ", percent, percent == 100 ? "\n" : "");
}

static void *run_batches(void *argument) {
    struct work *work = argument;
    pthread_mutex_lock(&work->lock);
    while (work->next_row < ROWS) {
        const int index = work->next_row;
        struct row *row = &work->rows[index];
        const uint64_t first = work->next_pair, count = row->pairs - first < BATCH ? row->pairs - first : BATCH;
        work->next_pair += count;
        if (work->next_pair == row->pairs) work->next_row++, work->next_pair = 0;

        struct errors errors[METHODS] = {0};
        pthread_mutex_unlock(&work->lock);
        run_batch(work, index, first, count, errors);
        pthread_mutex_lock(&work->lock);

        for (int m = 0; m < METHODS; m++)
            for (int ulps = 0; ulps < DISTANCES; ulps++) row->errors[m].at[ulps] += errors[m].at[ulps];
        work->done += count;
        show_progress(work);
    }
    pthread_mutex_unlock(&work->lock);
    return NULL;
}

void run_experiment(const char *library, uint64_t seed, struct row rows[ROWS]) {
    struct work work = {.seed = seed, .lock = PTHREAD_MUTEX_INITIALIZER, .rows = rows};
    for (int m = 0; m < METHODS; m++) work.functions[m] = find_method(library, m, &binary64);
    for (int row = 0; row < ROWS; row++) work.total += rows[row].pairs;
    cpu_set_t usable;
    const int cores = sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : sysconf(_SC_NPROCESSORS_ONLN);
    fprintf(stderr, "%.3g pairs on %d core%s:\n", (double)work.total, cores, cores == 1 ? "" : "s");
    pthread_t threads[cores];
    for (int i = 0; i < cores; i++)
        if (pthread_create(&threads[i], NULL, run_batches, &work) != 0) die("cannot start a thread");
    for (int i = 0; i < cores; i++) pthread_join(threads[i], NULL);
}
