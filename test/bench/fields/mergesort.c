#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long next(void) { return state = state * 48271 % 2147483647; }
static void merge_sort(long *xs, long n, long *merged) {
  if (n < 2) return;
  long half = n / 2, i = 0, j = half, k = 0;
  merge_sort(xs, half, merged); merge_sort(xs + half, n - half, merged);
  while (i < half && j < n) merged[k++] = xs[i] <= xs[j] ? xs[i++] : xs[j++];
  while (i < half) merged[k++] = xs[i++];
  while (j < n) merged[k++] = xs[j++];
  memcpy(xs, merged, n * sizeof *xs);
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), *xs = malloc(n * sizeof *xs), *merged = malloc(n * sizeof *merged);
  for (int round = 0; round < 5; round++) {
    long hash = 0;
    for (long i = 0; i < n; i++) xs[i] = next();
    merge_sort(xs, n, merged);
    for (long i = 0; i < n; i++) hash = (hash * 31 + xs[i]) % 1000000007;
    printf("%ld\n", hash);
  }
}
