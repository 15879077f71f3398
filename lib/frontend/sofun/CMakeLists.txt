stacc_add_library(
  frontend_sofun
  SOURCES Library.cpp Loads.cpp Names.cpp Parser.cpp SofunFrontend.cpp Translator.cpp
  DEPENDS stacc::frontend_base
  PRIVATE stacc::fmt)
