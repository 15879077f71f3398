#include <stdio.h>
#include <stdlib.h>
enum { CAPACITY = 20000 };
static void consider(long *best, long weight, long value) {
  for (long room = CAPACITY; room >= weight; room--) {
    long with = best[room - weight] + value;
    best[room] = with > best[room] ? with : best[room];
  }
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), *best = calloc(CAPACITY + 1, sizeof *best);
  for (long i = 1; i <= n; i++) consider(best, i * 37 % 101 + 5, i * 91 % 997);
  printf("%ld\n", best[CAPACITY]);
}
