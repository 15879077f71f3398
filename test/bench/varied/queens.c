#include <stdio.h>
#include <stdlib.h>
static long n, queens[32];
static int safe(long row, long column) {
  for (long r = 0; r < row; r++) {
    long gap = labs(queens[r] - column);
    if (gap == 0 || gap == row - r) return 0;
  }
  return 1;
}
static long solutions(long row) {
  if (row == n) return 1;
  long count = 0;
  for (long column = 0; column < n; column++)
    if (safe(row, column)) {
      queens[row] = column;
      count += solutions(row + 1);
    }
  return count;
}
int main(int argc, char **argv) {
  n = atol(argv[1]);
  printf("%ld\n", solutions(0));
}
