#include <stdio.h>
#include <stdlib.h>
#include <math.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
typedef struct { double x, y, z; } Point;
typedef struct Node { struct Node *left; Point point; struct Node *right; } Node;
static Point anywhere(void) {
  Point p;
  p.x = next(100000) / 100.0; p.y = next(100000) / 100.0; p.z = next(100000) / 100.0;
  return p;
}
static double along(const Point *p, int axis) { return axis == 0 ? p->x : axis == 1 ? p->y : p->z; }
static double distance(const Point *a, const Point *b) {
  double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
  return dx * dx + dy * dy + dz * dz;
}
static Node *add(Node *tree, const Point *p, int axis) {
  if (!tree) {
    tree = malloc(sizeof *tree);
    *tree = (Node){NULL, *p, NULL};
  } else if (along(p, axis) < along(&tree->point, axis)) tree->left = add(tree->left, p, (axis + 1) % 3);
  else tree->right = add(tree->right, p, (axis + 1) % 3);
  return tree;
}
static double nearest(double best, const Node *tree, const Point *p, int axis) {
  if (!tree) return best;
  double gap = along(p, axis) - along(&tree->point, axis), d = distance(p, &tree->point);
  const Node *near = gap < 0 ? tree->left : tree->right, *far = gap < 0 ? tree->right : tree->left;
  best = nearest(d < best ? d : best, near, p, (axis + 1) % 3);
  return best > gap * gap ? nearest(best, far, p, (axis + 1) % 3) : best;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  Node *tree = NULL;
  for (long i = 0; i < n; i++) { Point p = anywhere(); tree = add(tree, &p, 0); }
  double total = 0;
  for (long i = 0; i < 4 * n; i++) { Point p = anywhere(); total += sqrt(nearest(1e18, tree, &p, 0)); }
  printf("%.3f\n", total);
}
