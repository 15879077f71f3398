#include "runtime/host/Image.h"

#include "runtime/host/ImageFormat.h"
#include "runtime/host/Run.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

#include <cstdlib>
#include <utility>

namespace stacc::rt {
namespace {

const char *loaded;
format::Header header;
std::span<Value> constants;

/// By name. They outlive their images, and are not the heap's to count or to sweep.
std::span<std::string_view> spellings;

template <typename Record>
Record recordAt(format::Range table, size_t index) {
  Record record;
  std::memcpy(&record, loaded + table.offset + index * sizeof record, sizeof record);
  return record;
}

std::string_view textOf(format::Range range) { return {loaded + range.offset, range.count}; }

template <typename T>
T *resizeForever(T *old, size_t count) {
  void *memory = std::realloc(old, count * sizeof(T));
  if (!memory)
    outOfMemory();
  return static_cast<T *>(memory);
}

void learnSpellings() {
  // From the highest name down, so that the table grows once.
  for (size_t i = header.idents.count; i-- > 0;) {
    const auto ident = recordAt<format::Ident>(header.idents, i);
    if (const size_t known = spellings.size(); ident.name >= known) {
      const size_t size = std::max<size_t>(ident.name + 1, 2 * known);
      spellings = {resizeForever(spellings.data(), size), size};
      std::ranges::fill(spellings.subspan(known), std::string_view());
    }
    if (!spellings[ident.name].data()) {
      const std::string_view text = textOf(ident.spelling);
      char *copy = resizeForever<char>(nullptr, text.size() + 1);
      spellings[ident.name] = {copy, std::ranges::copy(text, copy).out};
    }
  }
}

Value build(format::Constant constant) {
  const auto range = std::bit_cast<format::Range>(constant.bits);
  switch (static_cast<Tag>(constant.tag)) {
  case Tag::String:
    return toValue(makeString(textOf(range)));
  case Tag::Block:
    return makeValue(Tag::Block, stacc_closure_new(static_cast<int64_t>(constant.bits), 0));
  case Tag::List: {
    Vector<Value> items;
    for (size_t i = 0; i < range.count; ++i)
      items.push(retain(constants[recordAt<uint32_t>(range, i)]));
    return toValue(listOf(items.span()));
  }
  default:
    return {constant.tag, constant.bits};
  }
}

void buildContents() {
  learnSpellings();
  for (size_t i = 0; i < constants.size(); ++i)
    constants[i] = build(recordAt<format::Constant>(header.constants, i));
}

} // namespace

bool loadImage(const char *image, Value *storage) {
  loaded = image;
  std::memcpy(&header, image, sizeof header);
  constants = {storage, header.constants.count};
  return runGuarded(buildContents, 1) == Outcome::Finished;
}

void unloadImage() {
  if (!wasAbandoned())
    releaseAll(constants);
  constants = {};
  header = {};
}

void forgetSpellings(size_t first, size_t end) {
  for (size_t name = first; name < std::min(end, spellings.size()); ++name)
    std::free(const_cast<char *>(std::exchange(spellings[name], {}).data()));
}

std::optional<Site> findSite(uint64_t index) {
  if (index >= header.sites.count)
    return std::nullopt;
  const auto record = recordAt<format::Site>(header.sites, index);
  Site site{{}, textOf(record.word), record.caller};
  if (record.file == format::none)
    return site;

  const auto file = recordAt<format::File>(header.files, record.file);
  site.place.path = textOf(file.path);
  site.place.text = textOf(file.text);
  site.place.firstLine = file.firstLine;
  site.place.offset = record.span.offset;
  site.place.length = record.span.count;
  if (site.word.empty())
    site.word = textOf({file.text.offset + record.span.offset, record.span.count});
  return site;
}

std::string_view spellingOf(Value ident) {
  const uint32_t name = nameOfIdent(ident.bits);
  return name < spellings.size() && spellings[name].data() ? spellings[name] : "?";
}

} // namespace stacc::rt
