#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { WORDS = 5000, SLOTS = 16384, LONGEST = 16 };
typedef struct { const char *word; long count; } Slot;
static Slot counts[SLOTS];
static char vocabulary[WORDS][LONGEST], edits[1024][LONGEST];
static Slot *find(const char *word) {
  unsigned hash = 2166136261u;
  for (const char *p = word; *p; p++) hash = (hash ^ *p) * 16777619u;
  while (counts[hash % SLOTS].word && strcmp(counts[hash % SLOTS].word, word)) hash++;
  return &counts[hash % SLOTS];
}
static void splice(char *edit, const char *word, int at, const char *middle, int added, int removed) {
  memcpy(edit, word, at); memcpy(edit + at, middle, added); strcpy(edit + at + added, word + at + removed);
}
static int list_edits(const char *word) {
  int length = strlen(word), n = 0;
  for (int i = 0; i <= length; i++) {
    if (i < length) splice(edits[n++], word, i, "", 0, 1);
    if (i + 1 < length) splice(edits[n++], word, i, (char[]){word[i + 1], word[i]}, 2, 2);
    for (char c = 'a'; c <= 'z'; c++) {
      if (i < length) splice(edits[n++], word, i, &c, 1, 1);
      splice(edits[n++], word, i, &c, 1, 0);
    }
  }
  return n;
}
static const char *correct(const char *word) {
  if (find(word)->word) return word;
  const char *best = word;
  for (int i = 0, n = list_edits(word); i < n; i++) if (find(edits[i])->count > find(best)->count) best = edits[i];
  return best;
}
int main(int argc, char **argv) {
  for (int i = 0; i < WORDS; i++) for (int j = 0, n = next(7) + 3; j < n; j++) vocabulary[i][j] = 'a' + next(26);
  for (int i = 0; i < WORDS; i++) *find(vocabulary[i]) = (Slot){vocabulary[i], next(1000) + 1};
  long right = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    char *meant = vocabulary[next(WORDS)], typed[LONGEST];
    long at = next(strlen(meant));
    strcpy(typed, meant);
    typed[at] = 'a' + next(26);
    right += !strcmp(correct(typed), meant);
  }
  printf("%ld\n", right);
}
