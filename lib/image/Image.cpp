#include "lib/image/Image.h"

#include "runtime/host/ImageFormat.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <unordered_map>

namespace stacc::image {
namespace {

namespace format = rt::format;
static_assert(noSite == format::none);

/// Sorted. Literals are left out, since they take nothing from the stack.
std::vector<SourceSpan> findWordsInLists(const ast::Program &program,
                                         const std::vector<Site> &sites) {
  // At the prompt each input is a file, and most have no part in this image.
  std::vector<bool> hasSite(program.mark().sources);
  for (const Site &site : sites)
    if (site.span.isValid())
      hasSite[site.span.file] = true;
  std::vector<SourceSpan> spans;
  for (const ast::Block &block : program.blocks) {
    if (block.span.isValid() && !hasSite[block.span.file])
      continue;
    for (const ast::Node &list : block.nodes)
      if (list.kind == ast::NodeKind::List)
        for (const ast::Node &node : program.blocks[list.index].nodes)
          if (node.kind == ast::NodeKind::Word || node.kind == ast::NodeKind::BindLocals)
            spans.push_back(node.span);
  }
  std::ranges::sort(spans);
  return spans;
}

class Writer {
public:
  explicit Writer(const ast::Program &program)
      : program(program), bytes(sizeof(format::Header), '\0') {}

  std::string write(const Contents &contents) && {
    wordsInLists = findWordsInLists(program, contents.sites);
    format::Header header{};
    header.sites = addTable(contents.sites);
    header.files = add(files);
    header.idents = addTable(withNamesOfRecords(contents.idents));
    header.recordTypes = addTable(program.records);
    header.recordIdents = add(recordIdents);
    header.constants = addTable(contents.constants);
    std::memcpy(bytes.data(), &header, sizeof header);
    return std::move(bytes);
  }

private:
  /// Appends the bytes of any contiguous container.
  template <typename Items>
  format::Range add(const Items &items) {
    const format::Range range{static_cast<uint32_t>(bytes.size()),
                              static_cast<uint32_t>(items.size())};
    if (!items.empty())
      bytes.append(reinterpret_cast<const char *>(items.data()), items.size() * sizeof items[0]);
    return range;
  }

  template <typename Item>
  format::Range addTable(const std::vector<Item> &items) {
    std::vector<decltype(rowFor(items.front()))> rows;
    rows.reserve(items.size());
    for (const Item &item : items)
      rows.push_back(rowFor(item));
    return add(rows);
  }

  [[nodiscard]] std::vector<ast::NameId> withNamesOfRecords(std::vector<ast::NameId> names) const {
    for (const ast::RecordType &type : program.records) {
      names.push_back(type.name);
      names.insert(names.end(), type.fields.begin(), type.fields.end());
    }
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
  }

  uint32_t fileIndex(uint32_t source) {
    const auto [found, isNew] = fileIndices.try_emplace(source, files.size());
    if (isNew) {
      const SourceFile &file = program.sources.file(source);
      std::string scratch;
      files.push_back({add(file.path), add(file.shownText(scratch)), file.firstLine});
    }
    return found->second;
  }

  format::Site rowFor(const Site &site) {
    const auto [word, isNew] = words.try_emplace(site.word);
    if (isNew)
      word->second = add(site.word);
    return {site.span.isValid() ? fileIndex(site.span.file) : format::none,
            {site.span.offset, site.span.length},
            word->second,
            site.caller,
            site.span.isValid() && std::ranges::binary_search(wordsInLists, site.span)};
  }

  format::Ident rowFor(ast::NameId name) { return {name, add(program.names[name].spelling)}; }

  format::RecordType rowFor(const ast::RecordType &type) {
    const auto first = static_cast<uint32_t>(recordIdents.size());
    recordIdents.push_back(program.identBits(type.name));
    for (const ast::NameId field : type.fields)
      recordIdents.push_back(program.identBits(field));
    return {first, static_cast<uint32_t>(recordIdents.size() - first)};
  }

  format::Constant rowFor(const Constant &constant) {
    uint64_t bits = constant.bits;
    if (constant.tag == rt::Tag::String || constant.tag == rt::Tag::Bytes)
      bits = std::bit_cast<uint64_t>(add(constant.text));
    else if (constant.tag == rt::Tag::List || constant.tag == rt::Tag::Record)
      bits = std::bit_cast<uint64_t>(add(constant.items));
    const uint64_t recordType = constant.tag == rt::Tag::Record ? constant.bits : 0;
    return {static_cast<uint32_t>(constant.tag), static_cast<uint32_t>(recordType), bits};
  }

  const ast::Program &program;
  std::vector<SourceSpan> wordsInLists;
  std::string bytes;
  std::vector<format::File> files;
  std::vector<uint64_t> recordIdents;
  std::unordered_map<uint32_t, uint32_t> fileIndices;
  std::unordered_map<std::string_view, format::Range> words;
};

} // namespace

std::string serialize(const ast::Program &program, const Contents &contents) {
  return Writer(program).write(contents);
}

} // namespace stacc::image
