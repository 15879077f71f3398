# Counts the ways to place N queens on a chessboard, and shows the first: stacc queens.fun 8
# A board is a datastack with the column of the queen in each row, the latest row on top.

board column distance attacks ? board is_empty : 0 ? board pop column - abs distance hits : 1 ? board popped column distance 1 + attacks
gap distance hits : gap 0 = gap distance = |

# Every board with one more queen.
board n extensions : 1 n 1 + range ( board swap 1 attacks ~ ) filter ( board swap push ) map
a b swap : b a

boards n rows solve ? rows 0 = : boards ? boards ( n extensions concat ) ( ) foldl n rows 1 - solve

boards report ? boards is_empty : 0 ? boards size boards pop
n main : ( ( ) ) n n solve report
