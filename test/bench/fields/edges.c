#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long rnd(long n) { state = state * 48271 % 2147483647; return state % n; }
static long side;
static int weighted(const unsigned char *image, long i, long step) { return image[i - step] + image[i] * 2 + image[i + step]; }
static unsigned char *blur(const unsigned char *image) {
  unsigned char *out = calloc(side, side);
  for (long y = 1; y < side - 1; y++)
    for (long x = 1; x < side - 1; x++) {
      long i = y * side + x;
      out[i] = (weighted(image, i - side, 1) + weighted(image, i, 1) * 2 + weighted(image, i + side, 1)) / 16;
    }
  return out;
}
static unsigned char *edges(const unsigned char *image) {
  unsigned char *out = calloc(side, side);
  for (long y = 1; y < side - 1; y++)
    for (long x = 1; x < side - 1; x++) {
      long i = y * side + x;
      int g = abs(weighted(image, i + 1, side) - weighted(image, i - 1, side)) + abs(weighted(image, i + side, 1) - weighted(image, i - side, 1));
      out[i] = g < 255 ? g : 255;
    }
  return out;
}
int main(int argc, char **argv) {
  side = atol(argv[1]);
  unsigned char *image = malloc(side * side);
  for (long i = 0; i < side * side; i++) image[i] = rnd(256);
  long histogram[8] = {0};
  for (int frame = 0; frame < 20; frame++) {
    unsigned char *smooth = blur(image), *found = edges(smooth);
    for (long i = 0; i < side * side; i++) histogram[found[i] / 32]++;
    free(image); free(found); image = smooth;
  }
  for (int i = 0; i < 8; i++) printf("%ld%c", histogram[i], i < 7 ? ' ' : '\n');
}
