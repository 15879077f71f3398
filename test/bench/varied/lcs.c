#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char *strand(long x) {
  char *s = calloc(121, 1);
  for (int i = 0; i < 120; i++) {
    x = x * 48271 % 2147483647;
    s[i] = "acgt"[x % 4];
  }
  return s;
}
static long lcs(const char *a, const char *b) {
  long rows = strlen(a), columns = strlen(b), **m = malloc((rows + 1) * sizeof *m);
  for (long i = 0; i <= rows; i++) m[i] = calloc(columns + 1, sizeof **m);
  for (long i = 1; i <= rows; i++)
    for (long j = 1; j <= columns; j++)
      if (a[i - 1] == b[j - 1]) m[i][j] = m[i - 1][j - 1] + 1;
      else m[i][j] = m[i - 1][j] > m[i][j - 1] ? m[i - 1][j] : m[i][j - 1];
  long length = m[rows][columns];
  for (long i = 0; i <= rows; i++) free(m[i]);
  free(m);
  return length;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), total = 0;
  for (long k = 0; k < n; k++) {
    char *a = strand(k + 1), *b = strand(k + 5000);
    total += lcs(a, b);
    free(a), free(b);
  }
  printf("%ld\n", total);
}
