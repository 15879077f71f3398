#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

static mpz_t numerator, total, denominator, scaled, quotient;
static unsigned long k;

static void add_term(void) {
  k++;
  mpz_addmul_ui(total, numerator, 2);
  mpz_mul_ui(total, total, 2 * k + 1);
  mpz_mul_ui(denominator, denominator, 2 * k + 1);
  mpz_mul_ui(numerator, numerator, k);
}

static unsigned long digit_at(unsigned long n) {
  mpz_mul_ui(scaled, numerator, n);
  mpz_add(scaled, scaled, total);
  mpz_tdiv_q(quotient, scaled, denominator);
  return mpz_get_ui(quotient);
}

static unsigned long next_digit(void) {
  for (;;) {
    add_term();
    if (mpz_cmp(numerator, total) > 0) continue;
    unsigned long digit = digit_at(3);
    if (digit == digit_at(4)) return digit;
  }
}

int main(int argc, char **argv) {
  mpz_inits(total, scaled, quotient, NULL);
  mpz_init_set_ui(numerator, 1);
  mpz_init_set_ui(denominator, 1);
  for (long left = atol(argv[1]); left > 0; left--) {
    unsigned long digit = next_digit();
    putchar('0' + digit);
    mpz_submul_ui(total, denominator, digit);
    mpz_mul_ui(total, total, 10);
    mpz_mul_ui(numerator, numerator, 10);
  }
  putchar('\n');
}
