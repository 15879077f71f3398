#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
static bool free_rows[8], free_rising[16], free_falling[16];
static int columns[8];
static bool is_free(int r, int c) { return free_rows[r] && free_rising[c + r] && free_falling[c - r + 7]; }
static void mark(int r, int c, bool free) { free_rows[r] = free_rising[c + r] = free_falling[c - r + 7] = free; }
static bool place(int c) {
  for (int r = 0; r < 8; r++) {
    if (!is_free(r, c)) continue;
    columns[r] = c;
    mark(r, c, false);
    if (c == 7 || place(c + 1)) return true;
    mark(r, c, true);
  }
  return false;
}
static bool queens(void) {
  for (int i = 0; i < 8; i++) { free_rows[i] = true; columns[i] = -1; }
  for (int i = 0; i < 16; i++) free_rising[i] = free_falling[i] = true;
  return place(0);
}
int main(int argc, char **argv) {
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) total += queens();
  printf("%ld\n", total);
  for (int i = 0; i < 8; i++) printf("%d", columns[i]);
  puts("");
}
