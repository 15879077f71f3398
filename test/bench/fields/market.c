#include <stdio.h>
#include <stdlib.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { PRICES = 64, TRADERS = 50 };
enum { BUY, SELL, CANCEL };
typedef struct { int kind; long trader, price, amount; } Order;
typedef struct { long trader, amount; } Resting;
typedef struct { Resting *items; long head, end, room; } Queue;
static struct { long cash, shares; } accounts[TRADERS];
static Queue queues[PRICES];
static long bid = -1, ask = PRICES;
static Order order(void) {
  long trader = next(TRADERS), kind = next(10);
  if (kind >= 8) return (Order){CANCEL, trader, next(32) + 16};
  long price = next(20) + (kind < 4 ? 16 : 28);
  return (Order){kind < 4 ? BUY : SELL, trader, price, next(100) + 1};
}
static void settle(long trader, long shares, long price) { accounts[trader].cash -= shares * price; accounts[trader].shares += shares; }
static long trade(long amount, long trader, long price, long side) {
  for (Queue *q = &queues[price]; amount > 0 && q->head < q->end;) {
    Resting *r = &q->items[q->head];
    long traded = amount < r->amount ? amount : r->amount;
    if (!(r->amount -= traded)) q->head++;
    settle(trader, traded * side, price); settle(r->trader, -traded * side, price);
    amount -= traded;
  }
  return amount;
}
static void rest(Order o) {
  Queue *q = &queues[o.price];
  if (q->end == q->room) q->items = realloc(q->items, (q->room = 2 * q->room + 8) * sizeof *q->items);
  q->items[q->end++] = (Resting){o.trader, o.amount};
}
static void handle(Order o) {
  switch (o.kind) {
  case BUY:
    while (ask <= o.price && (o.amount = trade(o.amount, o.trader, ask, 1))) ask++;
    if (o.amount) { rest(o); if (o.price > bid) bid = o.price; }
    break;
  case SELL:
    while (bid >= o.price && (o.amount = trade(o.amount, o.trader, bid, -1))) bid--;
    if (o.amount) { rest(o); if (o.price < ask) ask = o.price; }
    break;
  default: {
    Queue *q = &queues[o.price];
    long kept = 0;
    for (long i = q->head; i < q->end; i++) if (q->items[i].trader != o.trader) q->items[kept++] = q->items[i];
    q->head = 0; q->end = kept;
  }
  }
}
int main(int argc, char **argv) {
  for (long n = atol(argv[1]); n > 0; n--) handle(order());
  long waiting = 0, swing = 0;
  for (int i = 0; i < PRICES; i++) waiting += queues[i].end - queues[i].head;
  for (int i = 0; i < TRADERS; i++) swing += labs(accounts[i].cash + accounts[i].shares * 32);
  printf("%ld\n%ld\n", waiting, swing);
}
