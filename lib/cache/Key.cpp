#include "lib/cache/Key.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/BLAKE3.h>
#include <llvm/Support/MathExtras.h>
#include <llvm/TargetParser/Host.h>

#include <cstring>
#include <link.h>

namespace stacc::cache {
namespace {

std::string_view findBuildId(std::string_view notes, size_t alignment) {
  constexpr std::string_view owner(ELF_NOTE_GNU, sizeof ELF_NOTE_GNU);
  for (ElfW(Nhdr) note; notes.size() >= sizeof note;) {
    std::memcpy(&note, notes.data(), sizeof note);
    const size_t start = llvm::alignTo(sizeof note + note.n_namesz, alignment);
    if (note.n_type == NT_GNU_BUILD_ID && notes.substr(sizeof note, note.n_namesz) == owner)
      return notes.substr(start, note.n_descsz);
    notes.remove_prefix(std::min(notes.size(), llvm::alignTo(start + note.n_descsz, alignment)));
  }
  return {};
}

/// The linker's digest of this executable, which holds LLVM and the runtime too.
std::string_view buildId() {
  const auto readFirstModule = [](dl_phdr_info *module, size_t, void *result) {
    auto &id = *static_cast<std::string_view *>(result);
    for (const ElfW(Phdr) & segment : std::span(module->dlpi_phdr, module->dlpi_phnum))
      if (segment.p_type == PT_NOTE && id.empty())
        id = findBuildId(
            {reinterpret_cast<const char *>(module->dlpi_addr + segment.p_vaddr), segment.p_memsz},
            std::max<size_t>(segment.p_align, sizeof(ElfW(Word))));
    return 1;
  };
  std::string_view id;
  dl_iterate_phdr(readFirstModule, &id);
  return id;
}

/// Each text and each sequence comes after its length, so no two inputs run together alike.
class Digest {
public:
  template <typename... Parts>
  void add(const Parts &...parts) {
    (addOne(parts), ...);
  }

  Key finish() {
    flush();
    return hasher.final<std::tuple_size_v<Key>>();
  }

private:
  void addOne(uint64_t number) {
    pending.append(reinterpret_cast<const char *>(&number), sizeof number);
    if (pending.size() >= batchSize)
      flush();
  }
  void addOne(std::string_view text) {
    addOne(text.size());
    pending += text;
  }
  template <typename Item>
  void addOne(const std::vector<Item> &items) {
    addOne(items.size());
    for (const Item &item : items)
      addOne(item);
  }
  void addOne(SourceSpan span) { add(span.file, uint64_t{span.offset} << 32 | span.length); }
  void addOne(const ast::Builtin *builtin) {
    if (builtin)
      add(static_cast<uint64_t>(builtin->lowering) + 1, builtin->symbol, builtin->name);
    else
      addOne(uint64_t{0});
  }
  void addOne(const ast::Node &node) {
    add(static_cast<uint64_t>(node.kind) << 32 | node.index, node.bits, node.builtin, node.span);
  }
  void addOne(const ast::Block &block) { add(block.nodes, block.span); }
  void addOne(const ast::Name &name) { add(name.spelling, name.fallbacks, name.builtin); }
  void addOne(const ast::RecordType &record) { add(record.name, record.fields); }

  void flush() {
    hasher.update(pending);
    pending.clear();
  }

  /// The hash is several times as fast on long runs of bytes.
  static constexpr size_t batchSize = size_t{16} << 10;

  llvm::BLAKE3 hasher;
  std::string pending;
};

} // namespace

std::optional<Key> keyOf(const ast::Program &program, ast::BlockId main,
                         std::string_view settings) {
  const std::string_view build = buildId();
  if (build.empty())
    return std::nullopt;
  Digest digest;
  digest.add(build, settings, std::string_view(llvm::sys::getHostCPUName()));
  const llvm::StringMap<bool> features = llvm::sys::getHostCPUFeatures();
  digest.add(features.size());
  for (const auto &feature : features)
    digest.add(std::string_view(feature.first()), feature.second);

  digest.add(program.sources.size());
  for (uint32_t index = 0; index < program.sources.size(); ++index) {
    const SourceFile &file = program.sources.file(index);
    digest.add(file.path, file.text, file.firstLine);
  }
  digest.add(main, program.blocks, program.names, program.strings, program.records);
  return digest.finish();
}

} // namespace stacc::cache
