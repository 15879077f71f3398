#include <math.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct { double (*code)(double, const double *); const double *data; } Function;
static double sample(double x, Function f) { return f.code(x, f.data); }
static double panel(double from, double width, Function f) {
  return (sample(from, f) + sample(from + width * 0.5, f) * 4.0 + sample(from + width, f)) * width / 6.0;
}
static double panels(double from, double width, long count, Function f) {
  double area = 0;
  for (long i = 0; i < count; i++) area += panel(i * width + from, width, f);
  return area;
}
static double integrate(double from, double to, long count, Function f) {
  return panels(from, (to - from) / count, count, f);
}
static double bell(double x, const double *data) { return 4.0 / (x * x + 1.0); }
static double parabola(double x, const double *data) { return (x * data[0] + data[1]) * x; }
static double root(double x, const double *data) { return sqrt(x); }
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  printf("%.6f\n", integrate(0, 1, n, (Function){bell, 0}));
  printf("%.6f\n", integrate(0, 2, n, (Function){parabola, (double[]){3.0, 0.5}}));
  printf("%.6f\n", integrate(1, 9, n, (Function){root, 0}));
}
