#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int digit(char c) { return c >= '0' && c <= '9'; }
static int letter(char c) { return c >= 'a' && c <= 'z'; }
static unsigned long score(const char *text, long length) {
  unsigned long total = 0;
  for (long i = 0; i < length;)
    if (digit(text[i])) {
      unsigned long value = 0;
      for (; i < length && digit(text[i]); i++) value = value * 10 + text[i] - '0';
      total += value;
    } else if (letter(text[i])) {
      total++;
      while (i < length && letter(text[i])) i++;
    } else {
      i++;
    }
  return total;
}
int main(int argc, char **argv) {
  const char *pieces[] = {"let ", "total", " = ", "1024", "(x + 7)", "; ", "width", "35 "};
  char *text = malloc(20000 * 8), *end = text;
  for (long i = 0, x = 1; i < 20000; i++) {
    x = x * 48271 % 2147483647;
    end = stpcpy(end, pieces[x % 8]);
  }
  unsigned long n = atol(argv[1]), total = 0;
  for (unsigned long k = 0; k < n; k++) total += score(text + k, end - text - k);
  printf("%ld\n", (long)total);
}
