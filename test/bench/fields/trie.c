#include <stdio.h>
#include <stdlib.h>
typedef struct Node { long count; struct Node *children[26]; } Node;
static long state = 1;
static long next(long n) { return (state = state * 48271 % 2147483647) % n; }
static char *word(char *text) {
  long length = next(6) + 3;
  for (long i = 0; i < length; i++) text[i] = "etaoinsh"[next(8)];
  text[length] = 0;
  return text;
}
static void store(Node *node, const char *word) {
  for (node->count++; *word; word++) {
    Node **child = &node->children[*word - 'a'];
    if (!*child) *child = calloc(1, sizeof **child);
    node = *child;
    node->count++;
  }
}
static long starting_with(Node *node, const char *prefix) {
  for (; *prefix; prefix++) if (!(node = node->children[*prefix - 'a'])) return 0;
  return node->count;
}
static long size(Node *node) {
  long total = 1;
  for (int i = 0; i < 26; i++) if (node->children[i]) total += size(node->children[i]);
  return total;
}
int main(int argc, char **argv) {
  long n = atol(argv[1]), total = 0;
  char text[16];
  Node *trie = calloc(1, sizeof *trie);
  for (long i = 0; i < n; i++) store(trie, word(text));
  printf("%ld\n", size(trie));
  for (long i = 0; i < 3 * n; i++) total += starting_with(trie, word(text));
  printf("%ld\n", total);
}
