#include "lib/image/Image.h"

#include "runtime/host/ImageFormat.h"

#include <bit>
#include <cstring>
#include <unordered_map>

namespace stacc::image {
namespace {

namespace format = rt::format;
static_assert(noSite == format::none);

class Writer {
public:
  explicit Writer(const ast::Program &program)
      : program(program), bytes(sizeof(format::Header), '\0') {}

  std::string write(const Contents &contents) && {
    format::Header header{};
    header.sites = addTable(contents.sites);
    header.files = add(files);
    header.idents = addTable(contents.idents);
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
    std::vector<decltype(recordFor(items.front()))> records;
    records.reserve(items.size());
    for (const Item &item : items)
      records.push_back(recordFor(item));
    return add(records);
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

  format::Site recordFor(const Site &site) {
    const auto [word, isNew] = words.try_emplace(site.word);
    if (isNew)
      word->second = add(site.word);
    return {site.span.isValid() ? fileIndex(site.span.file) : format::none,
            {site.span.offset, site.span.length},
            word->second,
            site.caller};
  }

  format::Ident recordFor(ast::NameId name) { return {name, add(program.names[name].spelling)}; }

  format::Constant recordFor(const Constant &constant) {
    uint64_t bits = constant.bits;
    if (constant.tag == rt::Tag::String)
      bits = std::bit_cast<uint64_t>(add(constant.text));
    else if (constant.tag == rt::Tag::List)
      bits = std::bit_cast<uint64_t>(add(constant.items));
    return {static_cast<uint64_t>(constant.tag), bits};
  }

  const ast::Program &program;
  std::string bytes;
  std::vector<format::File> files;
  std::unordered_map<uint32_t, uint32_t> fileIndices;
  std::unordered_map<std::string_view, format::Range> words;
};

} // namespace

std::string serialize(const ast::Program &program, const Contents &contents) {
  return Writer(program).write(contents);
}

} // namespace stacc::image
