#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { WORDS = 20000, BUCKETS = 16384 };
static const char letters[] = "eeeettaaooinshrdlu";
typedef struct Family { char *key, **words; long len, cap; struct Family *chain; } Family;
static Family *buckets[BUCKETS], *families[WORDS];
static long family_count;
static char *make_text(void) {
  char *text = malloc(WORDS * 7 + 1), *p = text;
  for (int i = 0; i < WORDS; i++) {
    for (long n = next(4) + 3; n > 0; n--) *p++ = letters[next(sizeof letters - 1)];
    *p++ = ' ';
  }
  *p = 0;
  return text;
}
static int by_char(const void *a, const void *b) { return *(const char *)a - *(const char *)b; }
static int by_text(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }
static Family *family_of(const char *key) {
  unsigned long h = 5381;
  for (const char *p = key; *p; p++) h = h * 33 + *p;
  Family **slot = &buckets[h % BUCKETS];
  for (Family *f = *slot; f; f = f->chain) if (!strcmp(f->key, key)) return f;
  Family *f = malloc(sizeof *f);
  *f = (Family){strdup(key), NULL, 0, 0, *slot};
  return families[family_count++] = *slot = f;
}
static void add(char *word) {
  char key[16];
  strcpy(key, word);
  qsort(key, strlen(key), 1, by_char);
  Family *f = family_of(key);
  for (long i = 0; i < f->len; i++) if (!strcmp(f->words[i], word)) return;
  if (f->len == f->cap) f->words = realloc(f->words, (f->cap = f->cap ? 2 * f->cap : 4) * sizeof *f->words);
  f->words[f->len++] = word;
}
static long digest(long hash, const char *s) {
  for (; *s; s++) hash = (hash * 31 + *s) % 1000000007;
  return hash;
}
int main(int argc, char **argv) {
  long count = 0, hash = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    char *text = make_text();
    for (char *w = strtok(text, " "); w; w = strtok(NULL, " ")) add(w);
    Family *best = families[0];
    for (long i = 0; i < family_count; i++) {
      count += families[i]->len > 1;
      if (families[i]->len > best->len) best = families[i];
    }
    qsort(best->words, best->len, sizeof *best->words, by_text);
    for (long i = 0; i < best->len; i++) hash = digest(i ? digest(hash, ",") : hash, best->words[i]);
    for (long i = 0; i < family_count; i++) { free(families[i]->key); free(families[i]->words); free(families[i]); }
    memset(buckets, 0, sizeof buckets);
    family_count = 0;
    free(text);
  }
  printf("%ld %ld\n", count, hash);
}
