#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static int units[81][3], bit_counts[512], grid[81], used[27];
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
static int choices(int cell) {
  int bits = 0;
  for (int i = 0; i < 3; i++) bits |= used[units[cell][i]];
  return bits ^ 511;
}
static void toggle(int cell, int digit) { for (int i = 0; i < 3; i++) used[units[cell][i]] ^= 1 << (digit - 1); }
static int tightest(void) {
  int best = -1, fewest = 10;
  for (int cell = 0; cell < 81; cell++) {
    if (grid[cell]) continue;
    int k = bit_counts[choices(cell)];
    if (k < fewest) { best = cell; fewest = k; }
  }
  return best;
}
static int solve(void) {
  int cell = tightest();
  if (cell < 0) return 1;
  int open = choices(cell);
  for (int digit = 1; digit < 10; digit++) {
    if (!(open >> (digit - 1) & 1)) continue;
    grid[cell] = digit; toggle(cell, digit);
    if (solve()) return 1;
    grid[cell] = 0; toggle(cell, digit);
  }
  return 0;
}
int main(int argc, char **argv) {
  for (int cell = 0; cell < 81; cell++) {
    int r = cell / 9, c = cell % 9;
    units[cell][0] = r; units[cell][1] = c + 9; units[cell][2] = r / 3 * 3 + c / 3 + 18;
  }
  for (int bits = 0; bits < 512; bits++) for (int i = 0; i < 9; i++) bit_counts[bits] += bits >> i & 1;
  long hash = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    for (int i = 0; i < 27; i++) used[i] = 0;
    for (int cell = 0; cell < 81; cell++) {
      int r = cell / 9, c = cell % 9;
      grid[cell] = next(100) < 36 ? (r * 3 + r / 3 + c) % 9 + 1 : 0;
      if (grid[cell]) toggle(cell, grid[cell]);
    }
    solve();
    for (int cell = 0; cell < 81; cell++) hash = (hash * 31 + grid[cell]) % 1000000007;
  }
  printf("%ld\n", hash);
}
