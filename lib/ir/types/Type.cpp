#include "lib/ir/types/Type.h"

#include <algorithm>

namespace stacc::ir {

bool TypeInfo::hasFixedLayout() const {
  return is(kind::list) && hasAllFields() &&
         std::ranges::all_of(fields, [](Type field) { return field->tag().has_value(); });
}

bool TypeInfo::hasLayoutOf(Type other) const {
  return hasFixedLayout() && other->hasFixedLayout() &&
         std::ranges::equal(fields, other->fields, {}, &TypeInfo::tag, &TypeInfo::tag);
}

} // namespace stacc::ir
