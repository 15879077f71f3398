#include <math.h>
#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { DIMENSIONS = 6, K = 10 };
typedef struct { double x[DIMENSIONS]; } Point;
static Point centres[K];
static double distance(const Point *p, const Point *q) {
  double sum = 0;
  for (int i = 0; i < DIMENSIONS; i++) sum += (p->x[i] - q->x[i]) * (p->x[i] - q->x[i]);
  return sum;
}
static int nearest(const Point *p, double *least) {
  int best = 0;
  *least = 1e300;
  for (int i = 0; i < K; i++) { double d = distance(&centres[i], p); if (d < *least) { *least = d; best = i; } }
  return best;
}
static void step(const Point *points, long n) {
  Point sums[K] = {0};
  long sizes[K] = {0};
  for (const Point *p = points; p < points + n; p++) {
    double d;
    int i = nearest(p, &d);
    for (int j = 0; j < DIMENSIONS; j++) sums[i].x[j] += p->x[j];
    sizes[i]++;
  }
  for (int i = 0; i < K; i++) if (sizes[i]) for (int j = 0; j < DIMENSIONS; j++) centres[i].x[j] = sums[i].x[j] / sizes[i];
}
static void scatter(Point *points, long n) {
  for (long i = 0; i < n; i++) for (int j = 0; j < DIMENSIONS; j++) points[i].x[j] = next(10000) / 100.0;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  Point *points = malloc(n * sizeof *points);
  scatter(points, n); scatter(centres, K);
  for (int i = 0; i < 40; i++) step(points, n);
  double total = 0, d;
  for (long i = 0; i < n; i++) { nearest(&points[i], &d); total += sqrt(d); }
  printf("%.3f\n", total);
}
