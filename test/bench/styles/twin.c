#include <stdio.h>
#include <stdlib.h>
static long square(long x) { return x * x; }
static long weight(long n) {
  long total = 0;
  for (; n > 0; n /= 10) total += square(n % 10);
  return total;
}
int main(int argc, char **argv) {
  long limit = atol(argv[1]), total = 0;
  for (long n = 0; n < limit; n++) total += weight(n);
  printf("%ld\n", total);
}
