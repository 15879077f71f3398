#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
typedef struct { long x, y; } Point;
static long cross(Point o, Point a, Point b) { return (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x); }
static int compare(const void *left, const void *right) {
  const Point *a = left, *b = right;
  return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}
static long half(const Point *points, long n, long step, Point *chain) {
  long size = 0;
  for (long i = 0; i < n; i++) {
    while (size >= 2 && cross(chain[size - 2], chain[size - 1], points[i * step]) <= 0) size--;
    chain[size++] = points[i * step];
  }
  return size - 1;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  Point *points = malloc(n * sizeof *points), *polygon = malloc(2 * n * sizeof *polygon);
  for (int cloud = 0; cloud < 10; cloud++) {
    for (long i = 0; i < n; i++) { points[i].x = rnd(1000000); points[i].y = rnd(1000000); }
    qsort(points, n, sizeof *points, compare);
    long size = half(points, n, 1, polygon), area = 0;
    size += half(points + n - 1, n, -1, polygon + size);
    for (long i = 2; i < size; i++) area += cross(polygon[0], polygon[i - 1], polygon[i]);
    printf("%ld %ld\n", size, area);
  }
}
