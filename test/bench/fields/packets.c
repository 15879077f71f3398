#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
enum { PING, READING, CHUNK };
enum { FLAG = 0x7e, ESCAPE = 0x7d, BURST = 100, LONGEST = 80, LINE = BURST * 2 * LONGEST };
typedef struct { int kind; long number, value, length; uint8_t payload[64]; } Message;
static uint32_t remainders[256];
static uint32_t checksum(const uint8_t *p, long n) {
  uint32_t crc = 0xffffffff;
  while (n--) crc = remainders[(crc ^ *p++) & 255] ^ crc >> 8;
  return crc;
}
static uint8_t *put_number(uint8_t *p, long n) {
  for (; n > 127; n >>= 7) *p++ = (n & 127) + 128;
  *p++ = n;
  return p;
}
static long get_number(const uint8_t **p) {
  long byte = *(*p)++;
  return byte < 128 ? byte : (get_number(p) << 7) + byte - 128;
}
static void message(Message *m) {
  m->kind = next(3);
  m->number = next(m->kind == READING ? 200 : 1000000);
  if (m->kind == READING) m->value = next(100000);
  if (m->kind == CHUNK) { m->length = next(64); for (long i = 0; i < m->length; i++) m->payload[i] = next(256); }
}
static long encode(const Message *m, uint8_t *body) {
  body[0] = m->kind;
  uint8_t *p = put_number(body + 1, m->number);
  if (m->kind == READING) p = put_number(p, m->value);
  if (m->kind == CHUNK) { memcpy(p, m->payload, m->length); p += m->length; }
  return p - body;
}
static void decode(const uint8_t *body, long n, Message *m) {
  const uint8_t *p = body + 1;
  m->kind = body[0];
  m->number = get_number(&p);
  if (m->kind == READING) m->value = get_number(&p);
  if (m->kind == CHUNK) memcpy(m->payload, p, m->length = body + n - p);
}
static uint8_t *send(uint8_t *line, uint8_t *body, long n) {
  uint32_t crc = checksum(body, n);
  for (int i = 0; i < 4; i++) body[n++] = crc >> 8 * i;
  for (long i = 0; i < n; i++)
    if (body[i] == FLAG || body[i] == ESCAPE) { *line++ = ESCAPE; *line++ = body[i] ^ 32; } else *line++ = body[i];
  *line++ = FLAG;
  return line;
}
static long receive(const uint8_t *line, const uint8_t *end, Message *messages) {
  uint8_t frame[LINE];
  long count = 0, n = 0;
  for (int escaped = 0; line < end; escaped = *line++ == ESCAPE) {
    if (*line == FLAG) {
      if (n > 5 && !checksum(frame, n)) decode(frame, n - 4, &messages[count++]);
      n = 0;
    } else if (*line != ESCAPE) frame[n++] = escaped ? *line ^ 32 : *line;
  }
  return count;
}
static long digest(const Message *m) {
  long n = m->number;
  if (m->kind == READING) n *= m->value;
  if (m->kind == CHUNK) for (long i = 0; i < m->length; i++) n += m->payload[i];
  return n;
}
int main(int argc, char **argv) {
  for (uint32_t i = 0; i < 256; i++) {
    uint32_t r = i;
    for (int bit = 0; bit < 8; bit++) r = r & 1 ? r >> 1 ^ 0xedb88320 : r >> 1;
    remainders[i] = r;
  }
  long arrived = 0, total = 0;
  for (int n = atoi(argv[1]); n > 0; n--) {
    uint8_t line[LINE], *end = line, body[LONGEST];
    Message m, messages[BURST];
    for (int i = 0; i < BURST; i++) { message(&m); end = send(end, body, encode(&m, body)); }
    for (int i = 0; i < 3; i++) line[next(end - line)] ^= 16;
    long count = receive(line, end, messages);
    arrived += count;
    for (long i = 0; i < count; i++) total += digest(&messages[i]);
  }
  printf("%ld\n%ld\n", total, arrived);
}
