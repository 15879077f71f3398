#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
enum { LIMIT = 4096, SLOTS = 16384 };
static struct { int key, code; } slots[SLOTS];
static long compress(const unsigned char *text, long length, int *codes) {
  long count = 0; int next = 256, prefix = text[0];
  for (long i = 1; i < length; i++) {
    int key = prefix * 256 + text[i];
    unsigned s = key * 2654435761u >> 18;
    while (slots[s].code && slots[s].key != key) s = (s + 1) % SLOTS;
    if (slots[s].code) { prefix = slots[s].code; continue; }
    codes[count++] = prefix;
    if (next < LIMIT) { slots[s].key = key; slots[s].code = next++; }
    prefix = text[i];
  }
  codes[count++] = prefix;
  return count;
}
static long expand(const int *codes, long count, unsigned char *text) {
  static struct { unsigned char *bytes; int length; } table[LIMIT];
  int size = 0;
  for (; size < 256; size++) { table[size].bytes = malloc(1); table[size].bytes[0] = size; table[size].length = 1; }
  long length = 0; int previous = codes[0];
  text[length++] = previous;
  for (long i = 1; i < count; i++) {
    int code = codes[i];
    if (size < LIMIT) {
      int n = table[previous].length;
      unsigned char *bytes = malloc(n + 1);
      memcpy(bytes, table[previous].bytes, n);
      bytes[n] = table[code < size ? code : previous].bytes[0];
      table[size].bytes = bytes; table[size++].length = n + 1;
    }
    memcpy(text + length, table[code].bytes, table[code].length);
    length += table[code].length;
    previous = code;
  }
  return length;
}
int main(int argc, char **argv) {
  const char *vocabulary[] = {"the ", "quick ", "brown ", "fox ", "jumps ", "over ", "a ", "lazy ", "dog ", "and ", "runs ", "into ", "deep ", "dark ", "woods "};
  long n = atol(argv[1]), length = 0, sum = 0;
  unsigned char *text = malloc(6 * n);
  for (long i = 0; i < n; i++) { const char *word = vocabulary[rnd(15)]; memcpy(text + length, word, strlen(word)); length += strlen(word); }
  int *codes = malloc(length * sizeof *codes);
  long count = compress(text, length, codes);
  for (long i = 0; i < count; i++) sum += codes[i];
  unsigned char *back = malloc(length);
  int same = expand(codes, count, back) == length && !memcmp(text, back, length);
  printf("%ld %ld %ld %s\n", length, count, sum, same ? "same" : "different");
}
