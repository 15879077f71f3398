stacc_add_library(ast Builtin.cpp Checked.cpp Dump.cpp Kinds.cpp Program.cpp Trace.cpp PRIVATE stacc::fmt)
