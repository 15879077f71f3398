#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { CANDIDATES = 12 };
typedef struct { int *choices, length; } Ballot;
typedef struct { Ballot *ballots; long count, room; } Pile;
static Ballot ballot(void) {
  int *xs = malloc(CANDIDATES * sizeof *xs);
  for (int i = 0; i < CANDIDATES; i++) xs[i] = i;
  for (int i = 1; i < CANDIDATES; i++) { int j = next(i + 1), t = xs[i]; xs[i] = xs[j]; xs[j] = t; }
  return (Ballot){xs, next(CANDIDATES) + 1};
}
static void deal(Pile *piles, const int *out, Ballot b) {
  while (b.length && out[*b.choices]) { b.choices++; b.length--; }
  if (!b.length) return;
  Pile *p = &piles[*b.choices];
  if (p->count == p->room) p->ballots = realloc(p->ballots, (p->room = 2 * p->room + 8) * sizeof b);
  p->ballots[p->count++] = b;
}
static int runoff(const Ballot *ballots, long n) {
  Pile piles[CANDIDATES] = {0};
  int out[CANDIDATES] = {0}, winner = 0;
  for (long i = 0; i < n; i++) deal(piles, out, ballots[i]);
  for (int round = 1; round < CANDIDATES; round++) {
    int loser = -1;
    for (int c = 0; c < CANDIDATES; c++) if (!out[c] && (loser < 0 || piles[c].count < piles[loser].count)) loser = c;
    out[loser] = 1;
    for (long i = 0; i < piles[loser].count; i++) deal(piles, out, piles[loser].ballots[i]);
    free(piles[loser].ballots);
  }
  while (out[winner]) winner++;
  free(piles[winner].ballots);
  return winner;
}
static int copeland(const Ballot *ballots, long n) {
  long wins[CANDIDATES][CANDIDATES] = {0};
  for (const Ballot *b = ballots; b < ballots + n; b++)
    for (int i = 0; i < b->length; i++)
      for (int j = i + 1; j < b->length; j++) wins[b->choices[i]][b->choices[j]]++;
  int winner = 0, most = -1;
  for (int a = 0; a < CANDIDATES; a++) {
    int duels = 0;
    for (int b = 0; b < CANDIDATES; b++) duels += wins[a][b] > wins[b][a];
    if (duels > most) { most = duels; winner = a; }
  }
  return winner;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]);
  Ballot *ballots = malloc(n * sizeof *ballots);
  for (int round = 0; round < 20; round++) {
    for (long i = 0; i < n; i++) ballots[i] = ballot();
    printf("%d %d\n", runoff(ballots, n), copeland(ballots, n));
    for (long i = 0; i < n; i++) free(ballots[i].choices);
  }
}
