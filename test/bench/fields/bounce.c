#include <stdio.h>
#include <stdlib.h>
typedef struct { long x, y, dx, dy; } Ball;
static long state;
static long next(void) { return state = (state * 1309 + 13849) & 65535; }
static int advance(long *place, long *speed) {
  *place += *speed;
  if (*place > 500) { *place = 500; *speed = -labs(*speed); return 1; }
  if (*place < 0) { *place = 0; *speed = labs(*speed); return 1; }
  return 0;
}
static int bounce(Ball *b) { return advance(&b->x, &b->dx) | advance(&b->y, &b->dy); }
static long benchmark(void) {
  Ball balls[100];
  long bounces = 0;
  state = 74755;
  for (Ball *b = balls; b < balls + 100; b++) {
    b->x = next() % 500; b->y = next() % 500; b->dx = next() % 300 - 150; b->dy = next() % 300 - 150;
  }
  for (int step = 0; step < 50; step++)
    for (int i = 0; i < 100; i++) bounces += bounce(&balls[i]);
  return bounces;
}
int main(int argc, char **argv) {
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) total += benchmark();
  printf("%ld\n", total);
}
