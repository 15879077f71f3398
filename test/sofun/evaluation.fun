# RUN: %run %s | FileCheck %s --match-full-lines

# Code that is passed around does what code written in place does.
s f apply : s f map s f filter s ( f flatten + ) 0 foldl
s f e fold : s f e foldl
main : ( 1 2 3 ) ( 2 - ) apply ( 1 2 3 ) ( - ) 10 fold
# CHECK: ( -1 0 1 ) ( 1 3 ) 0 4

# A filter's code is a condition.
x nothing :
main : ( 0 1 ( ) ( 0 ) ) ( ) filter ( 0 1 ) ( nothing ) filter ( 0 ) ( 0 ) filter
# CHECK-NEXT: ( 1 ( 0 ) ) ( ) ( 0 )

# A word in a datastack is looked up when it runs, and need never be defined.
later : ( version 3 abs never () +5 )
version : 1
main : later later popped popped popped flatten
# CHECK-NEXT: ( version 3 abs never () +5 ) 1 3
version : 2
n abs : 0 n -
main : later popped popped popped flatten
# CHECK-NEXT: 2 -3

# A parameter hides a word that would have run the datastack before it.
flatten hidden : ( 1 ) flatten
main : 2 hidden
# CHECK-NEXT: ( 1 ) 2

# No value changes.
s fork : s popped 8 push s 9 push s reverse s
main : 1 12 range fork
# CHECK-NEXT: ( 11 10 9 8 7 6 5 4 3 2 8 ) ( 11 10 9 8 7 6 5 4 3 2 1 9 ) ( 1 2 3 4 5 6 7 8 9 10 11 ) ( 11 10 9 8 7 6 5 4 3 2 1 )

# The ends of each range.
lowest : -9223372036854775808
main : lowest -1 / lowest -1 % 2 64 ^ -3 3 ^ 1 ! 65 ! 66 ! 9223372036854775807 !
# CHECK-NEXT: -9223372036854775808 0 0 -27 1 -9223372036854775808 0 0
main : ( 1 2 ) 0 elem_at ( 1 2 ) lowest elem_at ( 1 2 ) 0 2 slice ( 1 2 ) 2 2 slice ( 1 2 ) 2 1 slice
# CHECK-NEXT: ( 1 2 ) ( ) ( )
main : ( 5 ( 5 ) 5 ( ) ) 5 elem ( ) 5 3 elem_back ( 1 ) ( ) zip ( ) ( ) eq_stack -2 1 range
# CHECK-NEXT: 1 -1 ( ) 1 ( 0 -1 -2 )
