#include <stdio.h>
#include <stdlib.h>
typedef struct { enum { PUSH, LOAD, STORE, ADD, REMAINDER, JUMP, JUMP_IF_ZERO } op; long operand; } Instruction;
static void run(const Instruction *program, long length, long *registers) {
  long stack[256], depth = 0;
  for (long pc = 0; pc < length;) {
    Instruction i = program[pc++];
    switch (i.op) {
    case PUSH: stack[depth++] = i.operand; break;
    case LOAD: stack[depth++] = registers[i.operand]; break;
    case STORE: registers[i.operand] = stack[--depth]; break;
    case ADD: depth--; stack[depth - 1] += stack[depth]; break;
    case REMAINDER: depth--; stack[depth - 1] %= stack[depth]; break;
    case JUMP: pc = i.operand; break;
    case JUMP_IF_ZERO: if (!stack[--depth]) pc = i.operand; break;
    }
  }
}
int main(int argc, char **argv) {
  Instruction program[] = {
    {LOAD, 0}, {JUMP_IF_ZERO, 24}, {LOAD, 0}, {STORE, 2}, {PUSH, 5040}, {STORE, 3},
    {LOAD, 3}, {JUMP_IF_ZERO, 15}, {LOAD, 3}, {LOAD, 2}, {LOAD, 3}, {REMAINDER, 0}, {STORE, 3}, {STORE, 2}, {JUMP, 6},
    {LOAD, 1}, {LOAD, 2}, {ADD, 0}, {STORE, 1}, {LOAD, 0}, {PUSH, -1}, {ADD, 0}, {STORE, 0}, {JUMP, 0}};
  long registers[] = {atol(argv[1]), 0, 0, 0};
  run(program, sizeof program / sizeof *program, registers);
  printf("%ld\n", registers[1]);
}
