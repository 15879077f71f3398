#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
enum { SLOTS = 8192 };
typedef struct { char *name; long cents; } Account;
static Account slots[SLOTS];
static void account(char *name) {
  const char *kinds[] = {"assets", "expenses", "income", "loans"}, *kind = kinds[rnd(4)];
  sprintf(name, "%s:branch-%ld", kind, rnd(500));
}
static void post(const char *name, long cents) {
  unsigned hash = 2166136261u;
  for (const char *c = name; *c; c++) hash = (hash ^ *c) * 16777619u;
  Account *a = slots + hash % SLOTS;
  while (a->name && strcmp(a->name, name)) a = slots + (a - slots + 1) % SLOTS;
  if (!a->name) a->name = strdup(name);
  a->cents += cents;
}
static int richer(const void *left, const void *right) {
  const Account *a = left, *b = right;
  return a->cents != b->cents ? (a->cents > b->cents ? -1 : 1) : strcmp(a->name, b->name);
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), count = 0;
  char *text = calloc(n + 1, 64), *end = text, from[32], to[32], *rest;
  for (long i = 0; i < n; i++) {
    long year = 2000 + rnd(25);
    account(from); account(to);
    end += sprintf(end, "%ld,%s,%s,%ld\n", year, from, to, rnd(100000));
  }
  for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char *fields[4];
    for (int i = 0; i < 4; i++) fields[i] = strsep(&line, ",");
    if (atol(fields[0]) < 2005) continue;
    long cents = atol(fields[3]);
    post(fields[1], -cents); post(fields[2], cents);
  }
  for (long i = 0; i < SLOTS; i++) if (slots[i].name) slots[count++] = slots[i];
  qsort(slots, count, sizeof *slots, richer);
  printf("%ld\n", count);
  for (long i = 0; i < 5 && i < count; i++) printf("%s %ld\n", slots[i].name, slots[i].cents);
}
