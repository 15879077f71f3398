# A test needs no stack of its own here, and the recursion stays in registers.
# RUN: %staccc --emit=ir %s -o - | FileCheck %s
# CHECK: hot pure function @fib.[[N:[0-9]+]] -> (integer)
# CHECK-NEXT: b0(%{{[0-9]+}}: integer):
# CHECK-NOT: {{has_kind|push|pop|_name}}
# CHECK: call @fib.[[N]]
n fib ? n 2 < : n ? n 1 - fib n 2 - fib +
n main : n fib
