stacc_add_library(image Image.cpp)
