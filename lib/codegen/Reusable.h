// What the REPL needs, besides the code, to run an input's code again for a later input.
#pragma once

#include "lib/builder/Assumptions.h"

namespace stacc::codegen {

struct Reusable {
  std::shared_ptr<ir::Module> source;
  ir::Assumptions assumptions;
  /// Of the image. The words of its sites last only until the program grows.
  image::Contents contents;
};

} // namespace stacc::codegen
