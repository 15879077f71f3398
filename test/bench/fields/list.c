#include <stdio.h>
#include <stdlib.h>
typedef struct Link { long value; struct Link *next; } Link;
static Link *chain(long n) {
  if (!n) return 0;
  Link *link = malloc(sizeof *link);
  *link = (Link){n, chain(n - 1)};
  return link;
}
static void release(Link *link) { while (link) { Link *next = link->next; free(link); link = next; } }
static long length(Link *link) { return link ? length(link->next) + 1 : 0; }
static int shorter(Link *x, Link *y) {
  for (; y; x = x->next, y = y->next) if (!x) return 1;
  return 0;
}
static Link *tail(Link *x, Link *y, Link *z) {
  return shorter(y, x) ? tail(tail(x->next, y, z), tail(y->next, z, x), tail(z->next, x, y)) : z;
}
int main(int argc, char **argv) {
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    Link *x = chain(15), *y = chain(10), *z = chain(6);
    total += length(tail(x, y, z));
    release(x); release(y); release(z);
  }
  printf("%ld\n", total);
}
