/* No term is shared, so each function consumes its operands, and frees or reuses their nodes. */
#include <stdio.h>
#include <stdlib.h>
enum { VAL, VAR, ADD, MUL };
typedef struct E { int tag; union { long n; struct { struct E *l, *r; }; }; } E;
static E *make(E e) { E *p = malloc(sizeof *p); *p = e; return p; }
static E *expression(int levels, long v) {
  if (!levels) return make(v ? (E){VAL, .n = v} : (E){VAR, .n = 1});
  return make((E){ADD, .l = expression(levels - 1, v + 1), .r = expression(levels - 1, v ? v - 1 : 0)});
}
static long apply(int tag, long a, long b) { return tag == ADD ? a + b : a * b; }
static E *attach(E *e, E *end, int tag) {
  if (e->tag != tag) return make((E){tag, .l = e, .r = end});
  e->r = attach(e->r, end, tag);
  return e;
}
static E *reassociate(E *e) {
  if (e->tag < ADD) return e;
  E old = *e;
  free(e);
  return attach(reassociate(old.l), reassociate(old.r), old.tag);
}
static E *fold(E *e) {
  if (e->tag < ADD) return e;
  E *a = e->l = fold(e->l), *b = e->r = fold(e->r);
  if (a->tag != VAL) return e;
  if (b->tag == VAL) { a->n = apply(e->tag, a->n, b->n); free(b); free(e); return a; }
  if (b->tag == e->tag && (b->r->tag == VAL || b->l->tag == VAL)) {
    E *constant = b->r->tag == VAL ? b->r : b->l;
    a->n = apply(e->tag, a->n, constant->n);
    e->r = constant == b->r ? b->l : b->r;
    free(constant); free(b);
  }
  return e;
}
static long evaluate(E *e) { return e->tag >= ADD ? apply(e->tag, evaluate(e->l), evaluate(e->r)) : e->tag == VAL ? e->n : 0; }
static void release(E *e) { if (e->tag >= ADD) { release(e->l); release(e->r); } free(e); }
int main(int argc, char **argv) {
  long before = 0, after = 0, n = atol(argv[1]);
  for (long i = 0; i < n; i++) {
    E *e = expression(14, i % 3);
    before += evaluate(e);
    after += evaluate(e = fold(reassociate(e)));
    release(e);
  }
  printf("%ld\n%ld\n", after, before);
}
