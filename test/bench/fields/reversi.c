#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
typedef struct { unsigned char board[100]; int player; } Position;
typedef struct { int square, score; } Choice;
static const int directions[] = {-11, -10, -9, -1, 1, 9, 10, 11};
static int squares[64];
static int weight(int square) {
  int r = square / 10, c = square % 10;
  return (r == 1 || r == 8 ? 4 : 1) * (c == 1 || c == 8 ? 4 : 1);
}
static int captures(const Position *p, int square, int step) {
  int n = 0;
  for (square += step; p->board[square] == 3 - p->player; square += step) n++;
  return p->board[square] == p->player ? n : 0;
}
static int moves(const Position *p, int *options) {
  int n = 0;
  for (int i = 0; i < 64; i++) {
    if (p->board[squares[i]]) continue;
    for (int d = 0; d < 8; d++) if (captures(p, squares[i], directions[d])) { options[n++] = squares[i]; break; }
  }
  return n;
}
static Position pass(Position p) { p.player = 3 - p.player; return p; }
static Position play(const Position *p, int square) {
  Position after = pass(*p);
  after.board[square] = p->player;
  for (int d = 0; d < 8; d++)
    for (int i = captures(p, square, directions[d]); i > 0; i--) after.board[square + i * directions[d]] = p->player;
  return after;
}
static int evaluate(const Position *p) {
  int score = 0;
  for (int i = 0; i < 64; i++) {
    int owner = p->board[squares[i]];
    if (owner) score += owner == p->player ? weight(squares[i]) : -weight(squares[i]);
  }
  return score;
}
static Choice search(Position p, int levels, int alpha, int beta) {
  if (!levels) return (Choice){0, evaluate(&p)};
  int options[64], n = moves(&p, options);
  if (!n) return (Choice){0, -search(pass(p), levels - 1, -beta, -alpha).score};
  Choice best = {options[0], alpha};
  for (int i = 0; i < n && best.score < beta; i++) {
    int score = -search(play(&p, options[i]), levels - 1, -beta, -best.score).score;
    if (score > best.score) best = (Choice){options[i], score};
  }
  return best;
}
static int game(void) {
  Position p = {{[44] = 1, [55] = 1, [45] = 2, [54] = 2}, 1};
  for (int turn = 0; turn < 64; turn++) {
    int options[64], n = moves(&p, options);
    p = !n ? pass(p) : play(&p, turn < 8 ? options[next(n)] : search(p, 3, -1000, 1000).square);
  }
  return evaluate(&p);
}
int main(int argc, char **argv) {
  for (int i = 0; i < 64; i++) squares[i] = (i / 8 + 1) * 10 + i % 8 + 1;
  long total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) total += game();
  printf("%ld\n", total);
}
