#include "lib/aot/Libraries.h"

#include <llvm/Object/ObjectFile.h>

namespace stacc::aot {
namespace {

bool refersTo(const llvm::object::ObjectFile &file, llvm::StringRef prefix) {
  return llvm::any_of(file.symbols(), [&](const llvm::object::SymbolRef &symbol) {
    return (llvm::cantFail(symbol.getFlags()) & llvm::object::SymbolRef::SF_Undefined) != 0 &&
           llvm::cantFail(symbol.getName()).starts_with(prefix);
  });
}

} // namespace

Error addLibraries(std::string_view object, Linkage linkage, std::vector<std::string> &flags) {
  const auto file = llvm::cantFail(
      llvm::object::ObjectFile::createELFObjectFile(llvm::MemoryBufferRef(object, "program.o")));
  const bool isStatic = linkage == Linkage::Static;
  if (isStatic && refersTo(*file, "stacc_foreign_find"))
    return "cannot link statically: the program calls C through `foreign`, which needs the "
           "system's loader; build it without --static";
  // By its full name, the shared library is found without GMP's package for developers.
  if (refersTo(*file, "stacc_big_"))
    flags.emplace_back(isStatic ? "-lgmp" : "-l:libgmp.so.10");
  return std::nullopt;
}

} // namespace stacc::aot
