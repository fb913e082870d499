// Kuramoto's oscillators on a list of undirected edges, by Euler steps. It prints the seconds of the steps.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  if (argc != 5) return fputs("usage: network FILE N edges steps\n", stderr), 2;
  int n = atoi(argv[2]), m = atoi(argv[3]), steps = atoi(argv[4]);
  int *a = malloc(sizeof(int) * m), *b = malloc(sizeof(int) * m);
  double *theta = malloc(sizeof(double) * n), *omega = malloc(sizeof(double) * n), *rate = malloc(sizeof(double) * n);
  FILE *file = fopen(argv[1], "r");
  for (int k = 0; k < m; k++)
    if (!file || fscanf(file, "%d,%d", a + k, b + k) != 2) return fputs("cannot read the edges\n", stderr), 1;
  for (int i = 0; i < n; i++) theta[i] = 6.283 * drand48(), omega[i] = drand48() - 0.5;
  struct timespec from, to;
  clock_gettime(CLOCK_MONOTONIC, &from);
  for (int step = 0; step < steps; step++) {
    for (int i = 0; i < n; i++) rate[i] = omega[i];
    for (int k = 0; k < m; k++) {
      double pull = 0.1 * sin(theta[b[k]] - theta[a[k]]);
      rate[a[k]] += pull, rate[b[k]] -= pull;
    }
    for (int i = 0; i < n; i++) theta[i] += 0.1 * rate[i];
  }
  clock_gettime(CLOCK_MONOTONIC, &to);
  printf("%.4f %.6e\n", to.tv_sec - from.tv_sec + 1e-9 * (to.tv_nsec - from.tv_nsec), theta[0]);
}
