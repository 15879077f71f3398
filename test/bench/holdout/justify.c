#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { WIDTH = 60 };
typedef struct { long cost, end; } Choice;
typedef struct { const char *text; long len; } Word;
typedef struct { char *text; long len, cap; } Buffer;
static void put(Buffer *b, const char *s, long n) {
  if (b->len + n + 1 > b->cap) b->text = realloc(b->text, b->cap = 2 * (b->len + n + 1));
  memcpy(b->text + b->len, s, n);
  b->text[b->len += n] = 0;
}
static Buffer paragraph(void) {
  Buffer b = {0};
  for (long n = next(150) + 50, i = 0; i < n; i++) {
    char word[16];
    long len = next(9) + 1;
    for (long k = 0; k < len; k++) word[k] = 'a' + next(26);
    if (i) put(&b, " ", 1);
    put(&b, word, len);
  }
  return b;
}
static Choice *plan(const Word *ws, long n) {
  Choice *choices = malloc((n + 1) * sizeof *choices);
  choices[n] = (Choice){0, n};
  for (long i = n - 1; i >= 0; i--) {
    Choice best = {1000000000, n};
    for (long j = i, used = -1; j < n && used + ws[j].len < WIDTH; j++) {
      used += ws[j].len + 1;
      long cost = (j + 1 == n ? 0 : (WIDTH - used) * (WIDTH - used)) + choices[j + 1].cost;
      if (cost < best.cost) best = (Choice){cost, j + 1};
    }
    choices[i] = best;
  }
  return choices;
}
static void put_line(Buffer *page, const Word *ws, long n, int last) {
  long gaps = n - 1, spaces = WIDTH;
  for (long i = 0; i < n; i++) spaces -= ws[i].len;
  put(page, ws[0].text, ws[0].len);
  for (long g = 0; g < gaps; g++) {
    for (long k = last ? 1 : spaces / gaps + (g < spaces % gaps); k > 0; k--) put(page, " ", 1);
    put(page, ws[g + 1].text, ws[g + 1].len);
  }
  put(page, "\n", 1);
}
static Buffer justify(Buffer text) {
  Word *ws = malloc((text.len / 2 + 1) * sizeof *ws);
  long n = 0;
  for (char *w = strtok(text.text, " "); w; w = strtok(NULL, " ")) ws[n++] = (Word){w, strlen(w)};
  Choice *choices = plan(ws, n);
  Buffer page = {0};
  for (long i = 0; i < n; i = choices[i].end) put_line(&page, ws + i, choices[i].end - i, choices[i].end == n);
  free(choices); free(ws);
  return page;
}
int main(int argc, char **argv) {
  long total = 0, hash = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    Buffer text = paragraph(), page = justify(text);
    for (long i = 0; i < page.len; i++) total += page.text[i] == '\n';
    for (long i = 0; i < page.len; i++) hash = (hash * 31 + page.text[i]) & 0xffffffff;
    free(text.text); free(page.text);
  }
  printf("%ld %ld\n", total, hash);
}
