#include "runtime/host/Image.h"

#include "runtime/host/ImageFormat.h"
#include "runtime/host/Run.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/List.h"
#include "runtime/values/Record.h"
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
/// Copies of the last image's tables, for records that outlive it.
format::RecordType *recordTypes;
uint64_t *identsOfRecords;

template <typename Row>
Row rowAt(format::Range table, size_t index) {
  Row row;
  std::memcpy(&row, loaded + table.offset + index * sizeof row, sizeof row);
  return row;
}

std::string_view textOf(format::Range range) { return {loaded + range.offset, range.count}; }

template <typename T>
T *resizeForever(T *old, size_t count) {
  void *memory = std::realloc(old, count * sizeof(T));
  if (!memory)
    outOfMemory();
  return static_cast<T *>(memory);
}

template <typename Row>
void keepCopy(Row *&copy, format::Range table) {
  if (table.count == 0)
    return;
  copy = resizeForever(copy, table.count);
  std::memcpy(copy, loaded + table.offset, table.count * sizeof(Row));
}

void learnSpellings() {
  // From the highest name down, so that the table grows once.
  for (size_t i = header.idents.count; i-- > 0;) {
    const auto ident = rowAt<format::Ident>(header.idents, i);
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
  case Tag::Bytes:
    return toValue(makeBytes(textOf(range)));
  case Tag::List:
  case Tag::Record: {
    Vector<Value> parts;
    for (size_t i = 0; i < range.count; ++i)
      parts.push(retain(constants[rowAt<uint32_t>(range, i)]));
    return static_cast<Tag>(constant.tag) == Tag::List
               ? toValue(listOf(parts.span()))
               : recordOf(constant.recordType, parts.span());
  }
  case Tag::Unbound:
  case Tag::Integer:
  case Tag::Float:
  case Tag::Ident:
    return {constant.tag, constant.bits};
  case Tag::Dict:
  case Tag::Big:
    break;
  }
  __builtin_trap();
}

void buildContents() {
  learnSpellings();
  keepCopy(recordTypes, header.recordTypes);
  keepCopy(identsOfRecords, header.recordIdents);
  for (size_t i = 0; i < constants.size(); ++i)
    constants[i] = build(rowAt<format::Constant>(header.constants, i));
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
  const auto row = rowAt<format::Site>(header.sites, index);
  Site site{{}, textOf(row.word), row.caller, row.isInList != 0};
  if (row.file == format::none)
    return site;

  const auto file = rowAt<format::File>(header.files, row.file);
  site.place.path = textOf(file.path);
  site.place.text = textOf(file.text);
  site.place.firstLine = file.firstLine;
  site.place.offset = row.span.offset;
  site.place.length = row.span.count;
  if (site.word.empty())
    site.word = textOf({file.text.offset + row.span.offset, row.span.count});
  return site;
}

std::string_view spellingOf(Value ident) {
  const uint32_t name = nameOfIdent(ident.bits);
  return name < spellings.size() && spellings[name].data() ? spellings[name] : "?";
}

std::span<const uint64_t> recordIdents(uint32_t type) {
  return {identsOfRecords + recordTypes[type].offset, recordTypes[type].count};
}

} // namespace stacc::rt
