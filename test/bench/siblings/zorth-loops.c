#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  unsigned long hash = 0;
  for (long i = n; i >= 0; i--)
    for (long j = n; j >= 0; j--)
      for (long k = n; k >= 0; k--)
        hash = (k * i + j) / 7 ^ hash * 3;
  printf("%ld\n", (long)hash);
}
