#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct { const char *kind; long stock; double price; } Item;
static const char *kinds[] = {"bolt", "nut", "washer", "screw"};
static Item trade(Item item) {
  if (item.stock < 10) return (Item){item.kind, item.stock + 90, item.price * 0.5 + 2.0};
  item.stock -= 7;
  return item;
}
static double worth(const Item *items, long count) {
  double value = 0;
  for (long i = 0; i < count; i++)
    if (strcmp(items[i].kind, "nut") != 0) value += items[i].stock * items[i].price;
  return value;
}
int main(int argc, char **argv) {
  Item *items = malloc(1000 * sizeof *items);
  for (long i = 1; i <= 1000; i++) items[i - 1] = (Item){kinds[i % 4], i * 13 % 100, i * 0.25};
  double total = 0;
  for (long day = atol(argv[1]); day > 0; day--) {
    for (long i = 0; i < 1000; i++) items[i] = trade(items[i]);
    total += worth(items, 1000);
  }
  printf("%.2f\n", total);
}
