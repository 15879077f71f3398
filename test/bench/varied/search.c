#include <stdio.h>
#include <stdlib.h>
typedef struct { long key, value, used; } Slot;
typedef struct { Slot *slots; long size, count; } Map;
static Slot *find(const Map *map, long key) {
  long i = (key * 0x9e3779b97f4a7c15 >> 32) & (map->size - 1);
  while (map->slots[i].used && map->slots[i].key != key) i = (i + 1) & (map->size - 1);
  return &map->slots[i];
}
static void add(Map *map, long key, long value) {
  if (++map->count * 2 > map->size) {
    Map old = *map;
    map->slots = calloc(map->size *= 2, sizeof(Slot));
    for (long i = 0; i < old.size; i++)
      if (old.slots[i].used) *find(map, old.slots[i].key) = old.slots[i];
    free(old.slots);
  }
  *find(map, key) = (Slot){key, value, 1};
}
static long distances(long start) {
  Map seen = {calloc(8, sizeof(Slot)), 8, 0};
  long room = 8, head = 0, tail = 0, *queue = malloc(room * sizeof *queue), total = 0;
  add(&seen, start, 0);
  queue[tail++] = start;
  while (head < tail) {
    long node = queue[head++], steps = find(&seen, node)->value + 1;
    long neighbours[] = {node * 2, node * 3 + 1, node + 7};
    for (int i = 0; i < 3; i++) {
      long next = neighbours[i] % 997 * 1009;
      if (find(&seen, next)->used) continue;
      add(&seen, next, steps);
      if (tail == room) queue = realloc(queue, (room *= 2) * sizeof *queue);
      queue[tail++] = next;
    }
  }
  for (long i = 0; i < seen.size; i++) total += seen.slots[i].value;
  free(seen.slots), free(queue);
  return total;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), total = 0;
  for (long start = 0; start < n; start++) total += distances(start);
  printf("%ld\n", total);
}
