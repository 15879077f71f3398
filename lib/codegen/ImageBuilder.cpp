#include "lib/codegen/ImageBuilder.h"

namespace stacc::codegen {

ImageBuilder::ImageBuilder(const ir::Module &module)
    : module(module), siteIndices(module.sites.size(), ir::none),
      constantIndices(module.constants.size(), ir::none) {
  for (const ir::Function &function : module.functions) {
    function.forEachInstruction([&](const ir::Instruction &user, const ir::BasicBlock &) {
      for (const ir::ValueId id : user.operands) {
        const ir::Instruction &operand = function[id];
        if (operand.op == ir::Op::Literal)
          constant(operand.imm);
        else if (operand.op == ir::Op::Constant && operand.type->kinds == ir::kind::ident)
          idents.insert(rt::nameOfIdent(operand.imm));
      }
    });
  }
}

image::SiteId ImageBuilder::site(ir::SiteId id) {
  if (id >= ir::inheritedSite)
    return image::noSite;
  if (siteIndices[id] != ir::none)
    return siteIndices[id];
  image::Site place = module.sites[id];
  place.caller = site(place.caller);
  if (!place.span.isValid())
    return siteIndices[id] = place.caller;
  contents.sites.push_back(place);
  return siteIndices[id] = static_cast<image::SiteId>(contents.sites.size() - 1);
}

uint32_t ImageBuilder::constant(int64_t literal) {
  if (constantIndices[literal] != ir::none)
    return constantIndices[literal];
  image::Constant value = module.constants[literal];
  for (uint32_t &item : value.items)
    item = constant(item);
  if (value.tag == rt::Tag::Ident)
    idents.insert(rt::nameOfIdent(value.bits));
  contents.constants.push_back(std::move(value));
  return constantIndices[literal] = static_cast<uint32_t>(contents.constants.size() - 1);
}

const image::Contents &ImageBuilder::finish() {
  contents.idents.assign(idents.begin(), idents.end());
  return contents;
}

} // namespace stacc::codegen
