#include <stdio.h>
#include <stdlib.h>
static unsigned long state = 1;
static long x, y, homecomings, visits[64 * 64];
static double distance;
static long next(void) {
  state = state * 6364136223846793005 + 1442695040888963407;
  return state >> 33;
}
static void move(void) {
  x = (x + next() % 3 + 63) % 64;
  y = (y + next() % 3 + 63) % 64;
}
static void record(void) {
  long cell = y * 64 + x;
  visits[cell]++;
  if (cell == 0) homecomings++;
  distance += (x + y) * 0.5;
}
int main(int argc, char **argv) {
  for (long n = atol(argv[1]); n > 0; n--) move(), record();
  long most = 0;
  for (int i = 0; i < 64 * 64; i++) most = visits[i] > most ? visits[i] : most;
  printf("%ld\n%ld\n%.1f\n", homecomings, most, distance);
}
