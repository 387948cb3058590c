/* The norm of a vector that is shared among the ranks of an MPI job. Every rank gets the bits that hypot_nd gives for the
 * whole vector, whatever the number of ranks.
 *
 *     mpicc mpi_norm.c -lhypot -o mpi_norm && mpiexec -n 3 ./mpi_norm
 */
#include <hypot.h>
#include <mpi.h>
#include <stdio.h>

static double distributed_norm(const double *share, size_t n) {
    hypot_sum sum = {{0}};
    hypot_sum_add(&sum, share, n, 1);
    MPI_Allreduce(MPI_IN_PLACE, sum.words, HYPOT_SUM_WORDS, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return hypot_sum_root(&sum);
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    /* Each rank makes the whole vector here, so that it can check its result. The squares overflow a double. */
    enum { N = 100000 };
    static double x[N];
    for (int i = 0; i < N; i++) x[i] = 1e200 / (i % 997 - 498.3);

    /* The shares are uneven: a later rank gets more. */
    const size_t start = (size_t)N * rank * rank / (ranks * ranks), end = (size_t)N * (rank + 1) * (rank + 1) / (ranks * ranks);
    const double norm = distributed_norm(x + start, end - start);

    const int is_right = norm == hypot_nd(x, N, 1);
    printf("rank %d of %d has %zu numbers: the norm is %a, %s hypot_nd's\n", rank, ranks, end - start, norm, is_right ? "as" : "NOT");
    MPI_Finalize();
    return !is_right;
}
