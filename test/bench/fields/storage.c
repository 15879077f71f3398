#include <stdio.h>
#include <stdlib.h>
typedef struct Array { long size; struct Array *items[]; } Array;
static long state, made;
static long next(void) { return state = (state * 1309 + 13849) & 65535; }
static Array *array(long size) {
  Array *a = malloc(sizeof *a + size * sizeof *a->items);
  a->size = size;
  for (long i = 0; i < size; i++) a->items[i] = 0;
  return a;
}
static Array *build(int levels) {
  made++;
  if (levels == 1) return array(next() % 10 + 1);
  Array *a = array(4);
  for (int i = 0; i < 4; i++) a->items[i] = build(levels - 1);
  return a;
}
static void release(Array *a, int levels) {
  if (levels > 1) for (int i = 0; i < 4; i++) release(a->items[i], levels - 1);
  free(a);
}
int main(int argc, char **argv) {
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    state = 74755;
    Array *tree = build(7), *leaf = tree;
    for (int i = 0; i < 6; i++) leaf = leaf->items[3];
    total += leaf->size;
    release(tree, 7);
  }
  printf("%ld\n%ld\n", made, total);
}
