/* Types are shared, so they come from an arena that is emptied after each term. */
#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { LITERAL, VARIABLE, LAMBDA, APPLICATION, ADDITION };
enum { NUMBER, UNKNOWN, ARROW };
typedef struct Term { int tag; long n; struct Term *a, *b; } Term;
typedef struct Type { int tag; struct Type *from, *to, *solution; } Type;
static Type arena[4096], number = {NUMBER}, *scope[16];
static long used, clashes;
static Term *make(int tag, long n, Term *a, Term *b) { Term *t = malloc(sizeof *t); *t = (Term){tag, n, a, b}; return t; }
static void release(Term *t) { if (t) { release(t->a); release(t->b); free(t); } }
static Term *term(int levels, int bound) {
  if (!levels) return bound > 0 && next(4) > 0 ? make(VARIABLE, next(bound), 0, 0) : make(LITERAL, next(100), 0, 0);
  long kind = next(5);
  Term *a = kind < 2 ? term(levels - 1, bound) : make(LAMBDA, 0, term(levels - 1, bound + 1), 0);
  return kind > 2 ? a : make(kind ? APPLICATION : ADDITION, 0, a, term(levels - 1, bound));
}
static Type *type(int tag, Type *from, Type *to) { arena[used] = (Type){tag, from, to, 0}; return &arena[used++]; }
static Type *resolve(Type *t) { while (t->solution) t = t->solution; return t; }
static int occurs(Type *u, Type *t) {
  t = resolve(t);
  return t->tag == ARROW ? occurs(u, t->from) || occurs(u, t->to) : t == u;
}
static void solve(Type *u, Type *t) { if (occurs(u, t)) clashes++; else u->solution = t; }
static void unify(Type *a, Type *b) {
  a = resolve(a); b = resolve(b);
  if (a->tag == UNKNOWN) { if (a != b) solve(a, b); }
  else if (b->tag == UNKNOWN) solve(b, a);
  else if (a->tag == ARROW && b->tag == ARROW) { unify(a->from, b->from); unify(a->to, b->to); }
  else if (a->tag != b->tag) clashes++;
}
static Type *infer(Term *t, int bound) {
  switch (t->tag) {
  case LITERAL: return &number;
  case VARIABLE: return scope[t->n];
  case LAMBDA: { Type *from = scope[bound] = type(UNKNOWN, 0, 0); return type(ARROW, from, infer(t->a, bound + 1)); }
  case APPLICATION: {
    Type *f = infer(t->a, bound), *x = infer(t->b, bound), *result = type(UNKNOWN, 0, 0);
    unify(f, type(ARROW, x, result));
    return result;
  }
  default: unify(infer(t->a, bound), &number); unify(infer(t->b, bound), &number); return &number;
  }
}
static long size(Type *t) { t = resolve(t); return t->tag == ARROW ? size(t->from) + size(t->to) + 1 : 1; }
int main(int argc, char **argv) {
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    Term *t = term(8, 0);
    used = 0;
    total += size(infer(t, 0));
    release(t);
  }
  printf("%ld\n%ld\n", total, clashes);
}
