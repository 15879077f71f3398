#include <stdio.h>
#include <stdlib.h>
enum { PLUS, MINUS, PRODUCT, NUMBER, VARIABLE };
typedef struct Tree { long tag, value; struct Tree *left, *right; } Tree;
static Tree *grow(long levels, long k) {
  Tree *tree = malloc(sizeof *tree);
  if (levels == 0) *tree = (Tree){k % 3 ? NUMBER : VARIABLE, k, 0, 0};
  else *tree = (Tree){k % 3, 0, grow(levels - 1, (k * 5 + 1) % 101), grow(levels - 1, (k * 7 + 2) % 101)};
  return tree;
}
static long evaluate(const Tree *tree, long x) {
  if (tree->tag == NUMBER) return tree->value;
  if (tree->tag == VARIABLE) return x;
  long a = evaluate(tree->left, x), b = evaluate(tree->right, x);
  return tree->tag == PLUS ? a + b : tree->tag == MINUS ? a - b : a * b % 10007;
}
int main(int argc, char **argv) {
  Tree *tree = grow(10, 1);
  long n = atol(argv[1]), total = 0;
  for (long x = 0; x < n; x++) total += evaluate(tree, x);
  printf("%ld\n", total);
}
