// Gathers the sites, constants and idents that the code really uses, and numbers them densely.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::codegen {

class ImageBuilder {
public:
  /// Takes all the module's literals at once, so that their number is known from the start.
  explicit ImageBuilder(const ir::Module &module);

  image::SiteId site(ir::SiteId id);
  uint32_t constant(int64_t literal);
  [[nodiscard]] size_t constantCount() const { return contents.constants.size(); }
  const image::Contents &finish();

private:
  const ir::Module &module;
  image::Contents contents;
  std::vector<image::SiteId> siteIndices;
  std::vector<uint32_t> constantIndices;
  std::set<ast::NameId> idents;
};

} // namespace stacc::codegen
