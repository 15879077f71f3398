n fib ? n 2 < : n ? n 1 - fib n 2 - fib +
n main : n fib
