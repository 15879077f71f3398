#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { PRIME = 1000003 };
typedef struct { long x, y, z, c; int used; } Term;
typedef struct { Term *slots; long len, cap; } Poly;
static Poly new_poly(long cap) { return (Poly){calloc(cap, sizeof(Term)), 0, cap}; }
static Term *slot_of(const Poly *p, long x, long y, long z) {
  unsigned long i = (((x * 1000003UL + y) * 1000003 + z) * 0x9e3779b97f4a7c15) >> 32;
  for (;; i++) {
    Term *t = &p->slots[i & (p->cap - 1)];
    if (!t->used || (t->x == x && t->y == y && t->z == z)) return t;
  }
}
static void grow(Poly *p) {
  Poly larger = new_poly(2 * p->cap);
  for (Term *t = p->slots; t < p->slots + p->cap; t++) if (t->used) *slot_of(&larger, t->x, t->y, t->z) = *t;
  larger.len = p->len;
  free(p->slots);
  *p = larger;
}
static void add_term(Poly *p, long x, long y, long z, long c) {
  if (2 * p->len >= p->cap) grow(p);
  Term *t = slot_of(p, x, y, z);
  if (!t->used) { *t = (Term){x, y, z, 0, 1}; p->len++; }
  t->c = (t->c + c) % PRIME;
}
static Term *entries(const Poly *p) {
  Term *terms = malloc(p->len * sizeof *terms);
  for (long i = 0, n = 0; i < p->cap; i++) if (p->slots[i].used) terms[n++] = p->slots[i];
  return terms;
}
static Poly multiply(const Poly *p, const Poly *q) {
  Poly r = new_poly(8);
  Term *ps = entries(p), *qs = entries(q);
  for (Term *a = ps; a < ps + p->len; a++)
    for (Term *b = qs; b < qs + q->len; b++) add_term(&r, a->x + b->x, a->y + b->y, a->z + b->z, a->c * b->c);
  free(ps); free(qs);
  return r;
}
static long power(long base, long exponent) {
  long r = 1;
  while (exponent--) r = r * base % PRIME;
  return r;
}
static long evaluate(const Poly *p) {
  long total = 0;
  for (Term *t = p->slots; t < p->slots + p->cap; t++)
    if (t->used) total = (t->c * power(2, t->x) % PRIME * power(3, t->y) % PRIME * power(5, t->z) + total) % PRIME;
  return total;
}
int main(int argc, char **argv) {
  long terms = 0, hash = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    Poly p = new_poly(8);
    for (int i = 0; i < 8; i++) { long x = next(4), y = next(4), z = next(4); add_term(&p, x, y, z, next(PRIME)); }
    for (int i = 0; i < 3; i++) { Poly square = multiply(&p, &p); free(p.slots); p = square; }
    terms += p.len;
    hash = (hash * 31 + evaluate(&p)) % PRIME;
    free(p.slots);
  }
  printf("%ld %ld\n", terms, hash);
}
