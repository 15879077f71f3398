#include <stdio.h>
#include <stdlib.h>

long mix(long state, int next);

int main(int argc, char **argv) {
  long state = 0;
  for (long i = 0, n = atol(argv[1]); i < n; i++) state = mix(state, i);
  printf("%ld\n", state);
}
