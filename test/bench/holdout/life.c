#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { WIDTH = 160, HEIGHT = 120 };
static long **new_grid(void) {
  long **grid = malloc(HEIGHT * sizeof *grid);
  for (int y = 0; y < HEIGHT; y++) grid[y] = malloc(WIDTH * sizeof **grid);
  return grid;
}
static void free_grid(long **grid) {
  for (int y = 0; y < HEIGHT; y++) free(grid[y]);
  free(grid);
}
static long neighbours(long **grid, int y, int x) {
  long count = 0;
  for (int dy = -1; dy < 2; dy++) {
    long *row = grid[(y + dy + HEIGHT) % HEIGHT];
    for (int dx = -1; dx < 2; dx++) count += row[(x + dx + WIDTH) % WIDTH];
  }
  return count - grid[y][x];
}
static long **step(long **grid) {
  long **after = new_grid();
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      long count = neighbours(grid, y, x);
      after[y][x] = count == 3 || (count == 2 && grid[y][x]);
    }
  free_grid(grid);
  return after;
}
static long population(long **grid) {
  long n = 0;
  for (int y = 0; y < HEIGHT; y++) for (int x = 0; x < WIDTH; x++) n += grid[y][x];
  return n;
}
int main(int argc, char **argv) {
  long **grid = new_grid(), total = 0;
  for (int y = 0; y < HEIGHT; y++) for (int x = 0; x < WIDTH; x++) grid[y][x] = next(3) == 0;
  for (long n = atol(argv[1]); n > 0; n--) { grid = step(grid); total += population(grid); }
  printf("%ld %ld\n", population(grid), total);
}
