/* Links are shared, and never freed, as in Koka's own C++ version. */
#include <stdio.h>
#include <stdlib.h>
typedef struct Queens { long head; struct Queens *tail; } Queens;
typedef struct Boards { Queens *head; struct Boards *tail; } Boards;
static Queens *queens(long head, Queens *tail) { Queens *p = malloc(sizeof *p); *p = (Queens){head, tail}; return p; }
static Boards *boards(Queens *head, Boards *tail) { Boards *p = malloc(sizeof *p); *p = (Boards){head, tail}; return p; }
static int safe(long queen, Queens *placed) {
  for (long distance = 1; placed; placed = placed->tail, distance++) {
    long q = placed->head;
    if (queen == q || queen == q + distance || queen == q - distance) return 0;
  }
  return 1;
}
static Boards *solutions(long n, long rows) {
  if (!rows) return boards(0, 0);
  Boards *found = 0;
  for (Boards *partial = solutions(n, rows - 1); partial; partial = partial->tail)
    for (long queen = n; queen; queen--)
      if (safe(queen, partial->head)) found = boards(queens(queen, partial->head), found);
  return found;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), length = 0;
  for (Boards *b = solutions(n, n); b; b = b->tail) length++;
  printf("%ld\n", length);
}
