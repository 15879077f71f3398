#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct { char letter; double bound; } Entry;
static long state = 42;
static double next(void) { return (state = (state * 3877 + 29573) % 139968) / 139968.0; }
static char choose(const Entry *table, int count) {
  double r = next();
  int i = 0;
  while (i < count - 1 && table[i].bound <= r) i++;
  return table[i].letter;
}
static void repeated(const char *text, long n) {
  long length = strlen(text);
  char *twice = malloc(2 * length);
  memcpy(twice, text, length); memcpy(twice + length, text, length);
  for (long done = 0; done < n; done += 60) {
    fwrite(twice + done % length, 1, n - done < 60 ? n - done : 60, stdout);
    putchar('\n');
  }
  free(twice);
}
static void drawn(const char *letters, const double *weights, long n) {
  Entry table[16];
  int count = strlen(letters);
  double sum = 0;
  for (int i = 0; i < count; i++) table[i] = (Entry){letters[i], sum += weights[i]};
  for (long done = 0; done < n; done += 60) {
    char line[61];
    int width = n - done < 60 ? n - done : 60;
    for (int i = 0; i < width; i++) line[i] = choose(table, count);
    line[width] = '\n';
    fwrite(line, 1, width + 1, stdout);
  }
}
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  double codes[15] = {0.27, 0.12, 0.12, 0.27}, bases[] = {0.303, 0.198, 0.197, 0.302};
  for (int i = 4; i < 15; i++) codes[i] = 0.02;
  puts(">ONE repeated");
  repeated("GGCTAACGTTAGCCGATATCGGCATTACGGATCCGTAAGCTTGACCTGAGGTCAATTCGCGATAGCTAGGCTTAACCGGTATGCA", 2 * n);
  puts(">TWO ambiguity codes");
  drawn("acgtBDHKMNRSVWY", codes, 3 * n);
  puts(">THREE frequencies");
  drawn("acgt", bases, 5 * n);
}
