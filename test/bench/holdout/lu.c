#include <stdio.h>
#include <stdlib.h>
#include <math.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { SIZE = 200 };
static double *vector(void) {
  double *v = malloc(SIZE * sizeof *v);
  for (int i = 0; i < SIZE; i++) v[i] = (next(2001) - 1000) / 1000.0;
  return v;
}
static int pivot(double **a, int k) {
  int best = k;
  for (int i = k + 1; i < SIZE; i++) if (fabs(a[i][k]) > fabs(a[best][k])) best = i;
  return best;
}
static void eliminate(double *row, const double *top, int k) {
  double factor = row[k] / top[k];
  row[k] = factor;
  for (int j = k + 1; j < SIZE; j++) row[j] -= factor * top[j];
}
static void decompose(double **a, int *order) {
  for (int i = 0; i < SIZE; i++) order[i] = i;
  for (int k = 0; k < SIZE; k++) {
    int p = pivot(a, k);
    double *row = a[k]; a[k] = a[p]; a[p] = row;
    for (int i = k + 1; i < SIZE; i++) eliminate(a[i], a[k], k);
    int t = order[k]; order[k] = order[p]; order[p] = t;
  }
}
static void solve(double **lu, const int *order, const double *b, double *x) {
  for (int i = 0; i < SIZE; i++) x[i] = b[order[i]];
  for (int i = 0; i < SIZE; i++) {
    double s = x[i];
    for (int j = 0; j < i; j++) s -= lu[i][j] * x[j];
    x[i] = s;
  }
  for (int i = SIZE - 1; i >= 0; i--) {
    double s = x[i];
    for (int j = i + 1; j < SIZE; j++) s -= lu[i][j] * x[j];
    x[i] = s / lu[i][i];
  }
}
int main(int argc, char **argv) {
  double total = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    double *a[SIZE], x[SIZE], sum = 0;
    int order[SIZE];
    for (int i = 0; i < SIZE; i++) a[i] = vector();
    decompose(a, order);
    double *b = vector();
    solve(a, order, b, x);
    for (int i = 0; i < SIZE; i++) { sum += fabs(x[i]); free(a[i]); }
    free(b);
    total += sum;
  }
  printf("%.3f\n", total);
}
