#include <math.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct { double x, y, z; } Vec;
typedef struct { enum { SPHERE, PLANE } kind; Vec centre; double radius, height; } Shape;
static Vec add(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vec sub(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vec scale(Vec a, double k) { return (Vec){a.x * k, a.y * k, a.z * k}; }
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vec unit(Vec v) { return scale(v, 1.0 / sqrt(dot(v, v))); }
static const double FAR = 1e30;
static Shape scene[9];
static int shapes;
static Vec light;
static double distance(Vec from, Vec way, const Shape *shape) {
  double t;
  if (shape->kind == SPHERE) {
    Vec to = sub(shape->centre, from);
    double b = dot(to, way), d = b * b - dot(to, to) + shape->radius * shape->radius;
    t = d < 0 ? FAR : b - sqrt(d);
  } else t = way.y < 0 ? (shape->height - from.y) / way.y : FAR;
  return t < 1e-6 ? FAR : t;
}
static double trace(Vec from, Vec way, int bounces) {
  double best = FAR; const Shape *hit = scene;
  for (int i = 0; i < shapes; i++) { double t = distance(from, way, scene + i); if (t < best) { best = t; hit = scene + i; } }
  if (best == FAR) return 0.2;
  Vec point = add(from, scale(way, best)), n = hit->kind == SPHERE ? unit(sub(point, hit->centre)) : (Vec){0, 1, 0};
  int shaded = 0;
  for (int i = 0; i < shapes && !shaded; i++) shaded = distance(point, light, scene + i) < FAR;
  double own = shaded ? 0 : fmax(dot(n, light), 0);
  return bounces ? own * 0.6 + trace(point, sub(way, scale(n, 2.0 * dot(way, n))), bounces - 1) * 0.4 : own;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), total = 0;
  scene[shapes++] = (Shape){PLANE, .height = -1};
  for (int i = 0; i < 8; i++) scene[shapes++] = (Shape){SPHERE, {i % 4 * 1.5 - 2.25, i / 4 * 1.4 - 0.4, 5.0 + i % 3}, 0.6};
  light = unit((Vec){-1, 2, -1.5});
  for (long row = 0; row < n; row++)
    for (long column = 0; column < n; column++)
      total += (long)floor(trace((Vec){0, 0, 0}, unit((Vec){(double)column / n - 0.5, 0.5 - (double)row / n, 1}), 3) * 255);
  printf("%ld\n", total);
}
