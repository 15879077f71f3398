#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
typedef struct { long town, length; } Road;
typedef struct { long distance, town; } Entry;
typedef struct { Road *roads; long count; } Town;
static Entry *heap;
static long size, capacity;
static void exchange(long i, long j) { Entry e = heap[i]; heap[i] = heap[j]; heap[j] = e; }
static void push(Entry entry) {
  if (size == capacity) heap = realloc(heap, (capacity = capacity * 2 + 16) * sizeof *heap);
  long i = size++;
  for (heap[i] = entry; i > 0 && heap[i].distance < heap[(i - 1) / 2].distance; i = (i - 1) / 2) exchange(i, (i - 1) / 2);
}
static Entry pull(void) {
  Entry least = heap[0];
  heap[0] = heap[--size];
  for (long i = 0;;) {
    long child = 2 * i + 1;
    if (child + 1 < size && heap[child + 1].distance < heap[child].distance) child++;
    if (child >= size || heap[child].distance >= heap[i].distance) return least;
    exchange(i, child); i = child;
  }
}
static long *distances(const Town *towns, long count, long start) {
  long *best = malloc(count * sizeof *best);
  for (long i = 0; i < count; i++) best[i] = 1000000000;
  best[start] = 0;
  for (push((Entry){0, start}); size;) {
    Entry e = pull();
    if (best[e.town] != e.distance) continue;
    for (long i = 0; i < towns[e.town].count; i++) {
      Road road = towns[e.town].roads[i];
      long total = e.distance + road.length;
      if (total < best[road.town]) { best[road.town] = total; push((Entry){total, road.town}); }
    }
  }
  return best;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), count = n < 20 ? n * 1000 : 20000, sum = 0;
  Town *towns = malloc(count * sizeof *towns);
  for (long i = 0; i < count; i++) {
    towns[i] = (Town){malloc(5 * sizeof(Road)), 5};
    towns[i].roads[0] = (Road){(i + 1) % count, 100};
    for (int j = 1; j < 5; j++) { long to = rnd(count); towns[i].roads[j] = (Road){to, rnd(100) + 1}; }
  }
  for (long start = 0; start < n; start++) {
    long *best = distances(towns, count, start);
    for (long i = 0; i < count; i++) sum += best[i];
    free(best);
  }
  printf("%ld\n", sum);
}
