#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { CAPACITY = 4096, BUCKETS = 8192 };
typedef struct Entry { long key, value, older, newer; struct Entry *chain; } Entry;
typedef struct { Entry *buckets[BUCKETS]; long len; } Table;
typedef struct { Table table; long hits, evictions; } Cache;
static Entry **place(Table *t, long key) {
  Entry **p = &t->buckets[(key * 0x9e3779b97f4a7c15 >> 32) % BUCKETS];
  while (*p && (*p)->key != key) p = &(*p)->chain;
  return p;
}
static Entry *get(Table *t, long key) { return *place(t, key); }
static void put(Table *t, long key, long value, long older, long newer) {
  Entry **p = place(t, key);
  if (!*p) { *p = malloc(sizeof **p); (*p)->key = key; (*p)->chain = NULL; t->len++; }
  (*p)->value = value; (*p)->older = older; (*p)->newer = newer;
}
static void erase(Table *t, long key) {
  Entry **p = place(t, key), *e = *p;
  *p = e->chain;
  free(e);
  t->len--;
}
static void unlink_key(Table *t, long key) {
  Entry *e = get(t, key);
  get(t, e->older)->newer = e->newer;
  get(t, e->newer)->older = e->older;
}
static void link_key(Table *t, long key, long value) {
  long newest = get(t, 0)->older;
  put(t, key, value, newest, 0);
  get(t, newest)->newer = key;
  get(t, 0)->older = key;
}
static void evict(Cache *c) {
  long oldest = get(&c->table, 0)->newer;
  unlink_key(&c->table, oldest);
  erase(&c->table, oldest);
  c->evictions++;
}
static long fetch(Cache *c, long key) {
  Entry *e = get(&c->table, key);
  long value = e ? e->value : key % 1009 * key % 1009;
  if (e) { unlink_key(&c->table, key); c->hits++; }
  else if (c->table.len > CAPACITY) evict(c);
  link_key(&c->table, key, value);
  return value;
}
static long request(void) { return next(next(5) == 0 ? 1000000 : 3000) * 7919 + 1; }
int main(int argc, char **argv) {
  Cache *c = calloc(1, sizeof *c);
  put(&c->table, 0, 0, 0, 0);
  long total = 0;
  for (long n = atol(argv[1]); n > 0; n--) total += fetch(c, request());
  printf("%ld %ld %ld\n", c->hits, c->evictions, total);
}
