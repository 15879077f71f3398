#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct { double x, y, z, vx, vy, vz, mass; } Body;
enum { COUNT = 5 };
static const double dt = 0.001;
static Body advance(Body b, const Body *bodies) {
  for (int i = 0; i < COUNT; i++) {
    double dx = bodies[i].x - b.x, dy = bodies[i].y - b.y, dz = bodies[i].z - b.z;
    double square = dx * dx + dy * dy + dz * dz + 0.01;
    double pull = bodies[i].mass * dt / (square * sqrt(square));
    b.vx += dx * pull, b.vy += dy * pull, b.vz += dz * pull;
  }
  b.x += b.vx * dt, b.y += b.vy * dt, b.z += b.vz * dt;
  return b;
}
int main(int argc, char **argv) {
  Body bodies[COUNT], next[COUNT];
  for (int k = 1; k <= COUNT; k++)
    bodies[k - 1] = (Body){k, k * k * 0.1, 0.5 / k, 0, 0.3 * k, 0.1, 6.0 - k};
  for (long n = atol(argv[1]); n > 0; n--) {
    for (int i = 0; i < COUNT; i++) next[i] = advance(bodies[i], bodies);
    memcpy(bodies, next, sizeof bodies);
  }
  double total = 0;
  for (int i = 0; i < COUNT; i++) total += bodies[i].x;
  printf("%.6f\n", total);
}
