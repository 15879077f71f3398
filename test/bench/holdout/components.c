#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { SIZE = 10000 };
typedef struct { long *items, len, cap; } List;
static void push(List *l, long x) {
  if (l->len == l->cap) l->items = realloc(l->items, (l->cap = l->cap ? 2 * l->cap : 4) * sizeof *l->items);
  l->items[l->len++] = x;
}
static List edges[SIZE], found[SIZE], path;
static long order[SIZE], low[SIZE], is_open[SIZE], parts, ticks;
static void lower_to(long v, long n) { if (n < low[v]) low[v] = n; }
static void close_part(long v) {
  List part = {0};
  long w;
  do { w = path.items[--path.len]; is_open[w] = 0; push(&part, w); } while (w != v);
  found[parts++] = part;
}
static void visit(long v) {
  order[v] = low[v] = ticks++;
  push(&path, v); is_open[v] = 1;
  for (long i = 0; i < edges[v].len; i++) {
    long w = edges[v].items[i];
    if (order[w] < 0) { visit(w); lower_to(v, low[w]); }
    else if (is_open[w]) lower_to(v, order[w]);
  }
  if (low[v] == order[v]) close_part(v);
}
int main(int argc, char **argv) {
  long count = 0, largest = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    for (long i = 0; i < 2 * SIZE; i++) { long from = next(SIZE), to = next(SIZE); push(&edges[from], to); }
    for (long v = 0; v < SIZE; v++) { order[v] = -1; low[v] = is_open[v] = 0; }
    parts = ticks = 0;
    for (long v = 0; v < SIZE; v++) if (order[v] < 0) visit(v);
    long best = 0;
    for (long i = 0; i < parts; i++) { if (found[i].len > best) best = found[i].len; free(found[i].items); }
    for (long v = 0; v < SIZE; v++) { free(edges[v].items); edges[v] = (List){0}; }
    count += parts; largest += best;
  }
  printf("%ld %ld\n", count, largest);
}
