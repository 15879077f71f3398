#include <stdio.h>
#include <stdlib.h>
static long cells[4096];
int main(int argc, char **argv) {
  long found = 0;
  for (long round = atol(argv[1]); round >= 0; round--) {
    for (long n = 3999; n >= 0; n--) cells[n + 64] = 0;
    for (long n = 2; n < 4000; n++) {
      if (cells[n + 64]) continue;
      found++;
      for (long multiple = n + n; multiple < 4000; multiple += n) cells[multiple + 64] = 1;
    }
  }
  printf("%ld\n", found);
}
