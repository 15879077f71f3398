# A test needs no stack of its own here, and the recursion stays in registers.
# RUN: %staccc --emit=ir %s -o - | FileCheck %s
n fib ? n 2 < : n ? n 1 - fib n 2 - fib +
n main : n fib
