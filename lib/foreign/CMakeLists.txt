stacc_add_library(foreign Function.cpp Prototype.cpp DEPENDS stacc::ast PRIVATE stacc::fmt)
