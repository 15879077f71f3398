#include <stdio.h>
#include <stdlib.h>
static void exchange(long *xs, long i, long j) {
  long a = xs[i];
  xs[i] = xs[j], xs[j] = a;
}
static void sift(long *xs, long root, long end) {
  for (long child; (child = root * 2 + 1) < end; root = child) {
    if (child + 1 < end && xs[child] < xs[child + 1]) child++;
    if (xs[root] >= xs[child]) return;
    exchange(xs, root, child);
  }
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), *xs = malloc(n * sizeof *xs), hash = 0;
  xs[0] = 42;
  for (long i = 1; i < n; i++) xs[i] = xs[i - 1] * 48271 % 2147483647;
  for (long root = n / 2 - 1; root >= 0; root--) sift(xs, root, n);
  for (long end = n - 1; end > 0; end--) exchange(xs, 0, end), sift(xs, 0, end);
  for (long i = 0; i < n; i++) hash = (hash * 31 + xs[i]) % 1000000007;
  printf("%ld\n", hash);
}
