#include <stdio.h>
#include <stdlib.h>

double halfway(double from, double to);

int main(int argc, char **argv) {
  double place = 0;
  for (long i = 0, n = atol(argv[1]); i < n; i++) place = halfway(place, i);
  printf("%.3f\n", place);
}
