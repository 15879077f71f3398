#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
typedef struct { int length, literals[3]; } Clause;
static long steps;
static int solve(const Clause *formula, int count);
static int solve_assuming(const Clause *formula, int count, int literal) {
  Clause *rest = malloc(count * sizeof *rest);
  int kept = 0;
  for (int i = 0; i < count; i++) {
    Clause clause = {0};
    int satisfied = 0;
    for (int j = 0; j < formula[i].length; j++) {
      int other = formula[i].literals[j];
      if (other == literal) satisfied = 1;
      else if (other != -literal) clause.literals[clause.length++] = other;
    }
    if (!satisfied) rest[kept++] = clause;
  }
  int result = solve(rest, kept);
  free(rest);
  return result;
}
static int solve(const Clause *formula, int count) {
  steps++;
  if (!count) return 1;
  const Clause *shortest = formula;
  for (int i = 1; i < count; i++) if (formula[i].length < shortest->length) shortest = formula + i;
  if (!shortest->length) return 0;
  return solve_assuming(formula, count, shortest->literals[0]) ||
         (shortest->length > 1 && solve_assuming(formula, count, -shortest->literals[0]));
}
int main(int argc, char **argv) {
  long satisfiable = 0;
  for (long n = atol(argv[1]); n > 0; n--) {
    Clause formula[170];
    for (int i = 0; i < 170; i++) {
      formula[i].length = 3;
      for (int j = 0; j < 3; j++) { int variable = rnd(40) + 1; formula[i].literals[j] = rnd(2) ? -variable : variable; }
    }
    satisfiable += solve(formula, 170);
  }
  printf("%ld\n%ld\n", satisfiable, steps);
}
