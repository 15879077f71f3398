stacc_add_library(ast Builtin.cpp Dump.cpp Program.cpp PRIVATE stacc::fmt)
