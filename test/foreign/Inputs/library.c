/* One function for each way in which a value crosses between Stacc and C. */
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int8_t negate8(int8_t x) { return (int8_t)-x; }
uint8_t flip8(uint8_t x) { return (uint8_t)~x; }
int16_t negate16(int16_t x) { return (int16_t)-x; }
uint16_t flip16(uint16_t x) { return (uint16_t)~x; }
int32_t flipSigned32(int32_t x) { return ~x; }
uint32_t flip32(uint32_t x) { return ~x; }
uint64_t flip64(uint64_t x) { return ~x; }
bool invert(bool x) { return !x; }
float third(float x) { return x / 3; }

/* More of each kind than there are registers for. */
double weigh(int8_t a, double b, int16_t c, float d, int e, double f, long g, double h, int8_t i,
             double j, int k, double l, int8_t m, double n, uint16_t o, double p, float q) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * (double)g + 8 * h + 9 * i + 10 * j +
         11 * k + 12 * l + 13 * m + 14 * n + 15 * o + 16 * p + 17 * q;
}

int fillCells(int8_t *small, uint32_t *wide, float *real, bool *flag, const char **text) {
  *small = -5;
  *wide = UINT32_MAX;
  *real = 0.5F;
  *flag = true;
  *text = "caf\xc3\xa9 au lait";
  return 1;
}
void leaveCells(long *number, const char **text) {
  (void)number;
  (void)text;
}
void doubleCell(int *cell) { *cell *= 2; }

long addBytes(const uint8_t *bytes, size_t count) {
  long total = 0;
  while (count > 0)
    total += bytes[--count];
  return total;
}
void copyReversed(uint8_t *to, const uint8_t *from, size_t count) {
  for (size_t i = 0; i < count; ++i)
    to[i] = from[count - 1 - i];
}
void markBoth(char *first, char *second) {
  first[0] = '<';
  second[1] = '>';
}

void setErrno(int value) { errno = value; }
