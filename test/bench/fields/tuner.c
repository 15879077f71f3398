#include <math.h>
#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { SIZE = 1024 };
typedef struct { double re, im; } Complex;
static Complex roots[SIZE / 2];
static int order[SIZE];
static double wave[SIZE];
static Complex add(Complex a, Complex b) { return (Complex){a.re + b.re, a.im + b.im}; }
static Complex sub(Complex a, Complex b) { return (Complex){a.re - b.re, a.im - b.im}; }
static Complex mul(Complex a, Complex b) { return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
static void transform(const double *samples, Complex *xs) {
  for (int i = 0; i < SIZE; i++) xs[i] = (Complex){samples[order[i]], 0};
  for (int half = 1; half < SIZE; half *= 2)
    for (int base = 0, stride = SIZE / 2 / half; base < SIZE; base += 2 * half)
      for (int k = 0; k < half; k++) {
        Complex even = xs[base + k], odd = mul(xs[base + k + half], roots[k * stride]);
        xs[base + k] = add(even, odd); xs[base + k + half] = sub(even, odd);
      }
}
int main(int argc, char **argv) {
  double turn = 6.283185307179586, samples[SIZE], total = 0;
  Complex spectrum[SIZE];
  long heard = 0;
  for (int i = 0; i < SIZE / 2; i++) roots[i] = (Complex){cos(i * turn / SIZE), -sin(i * turn / SIZE)};
  for (int i = 0; i < SIZE; i++) for (int bit = 0; bit < 10; bit++) order[i] = order[i] * 2 + (i >> bit & 1);
  for (int i = 0; i < SIZE; i++) wave[i] = sin(i * turn / SIZE);
  for (int n = atoi(argv[1]); n > 0; n--) {
    long pitch = next(500) + 1, found = 0;
    for (int i = 0; i < SIZE; i++) samples[i] = wave[i * pitch % SIZE] + (next(2001) - 1000) / 100.0;
    transform(samples, spectrum);
    double peak = -1;
    for (int i = 0; i < SIZE / 2; i++) {
      double power = spectrum[i].re * spectrum[i].re + spectrum[i].im * spectrum[i].im;
      if (power > peak) { peak = power; found = i; }
    }
    heard += found == pitch; total += sqrt(peak);
  }
  printf("%.3f\n%ld\n", total, heard);
}
