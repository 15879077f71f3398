#include <math.h>
#include <stdio.h>
#include <stdlib.h>
static long n;
static double entry(long i, long j) { return 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1); }
static void multiply(const double *u, double *v, int transposed) {
  for (long i = 0; i < n; i++) {
    double sum = 0;
    for (long j = 0; j < n; j++) sum += (transposed ? entry(j, i) : entry(i, j)) * u[j];
    v[i] = sum;
  }
}
static void times_ata(const double *u, double *v, double *t) { multiply(u, t, 0); multiply(t, v, 1); }
int main(int argc, char **argv) {
  n = atol(argv[1]);
  double *u = malloc(n * sizeof *u), *v = malloc(n * sizeof *v), *t = malloc(n * sizeof *t), uv = 0, vv = 0;
  for (long i = 0; i < n; i++) u[i] = 1;
  for (int i = 0; i < 10; i++) { times_ata(u, v, t); times_ata(v, u, t); }
  for (long i = 0; i < n; i++) { uv += u[i] * v[i]; vv += v[i] * v[i]; }
  printf("%.9f\n", sqrt(uv / vv));
}
