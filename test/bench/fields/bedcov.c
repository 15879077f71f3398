#include <stdio.h>
#include <stdlib.h>
typedef struct { long start, end, reach; } Interval;
static long state = 1, found_count, found_room;
static Interval *tree, *found;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
static long max(long a, long b) { return a > b ? a : b; }
static Interval *intervals(long n) {
  Interval *all = malloc(n * sizeof *all);
  for (long i = 0; i < n; i++) {
    long from = next(n * 250);
    all[i] = (Interval){from, from + next(1L << next(12)) + 1, 0};
  }
  return all;
}
static int by_start(const void *a, const void *b) {
  long x = ((const Interval *)a)->start, y = ((const Interval *)b)->start;
  return (x > y) - (x < y);
}
static long build_index(long low, long high) {
  if (low >= high) return 0;
  long middle = (low + high) / 2;
  return tree[middle].reach = max(tree[middle].end, max(build_index(low, middle), build_index(middle + 1, high)));
}
static void overlaps(long low, long high, const Interval *query) {
  if (low >= high) return;
  long middle = (low + high) / 2;
  Interval *node = &tree[middle];
  if (node->reach <= query->start) return;
  overlaps(low, middle, query);
  if (node->start >= query->end) return;
  if (node->end > query->start) {
    if (found_count == found_room) found = realloc(found, (found_room = 2 * found_room + 8) * sizeof *found);
    found[found_count++] = *node;
  }
  overlaps(middle + 1, high, query);
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), total = 0;
  tree = intervals(n);
  qsort(tree, n, sizeof *tree, by_start);
  build_index(0, n);
  Interval *queries = intervals(n);
  for (Interval *query = queries; query < queries + n; query++) {
    found_count = 0;
    overlaps(0, n, query);
    long done = query->start;
    for (long i = 0; i < found_count; i++) {
      long from = max(found[i].start, done), to = found[i].end < query->end ? found[i].end : query->end;
      if (to > from) { total += to - from; done = to; }
    }
  }
  printf("%ld\n", total);
}
