// A C function that `foreign` has declared. To the rest of the compiler it is one more built-in
// word, with a signature that the checker and the passes read as they do any other.
#pragma once

#include "lib/ast/Builtin.h"
#include "lib/foreign/Prototype.h"

namespace stacc::foreign {

class Function {
public:
  /// A built-in word that knows its function.
  struct Row : ast::Builtin {
    const Function *function = nullptr;
  };

  Function(Prototype read, std::string_view text, std::string_view library);
  Function(const Function &) = delete;

  const Prototype prototype;
  /// For the system's loader. Empty for the C library.
  const std::string library;
  /// What a program runs.
  Row word;
  /// The call itself, which cannot fail. It takes the word's operands, checked and converted, and
  /// then the function's address.
  Row call;

private:
  // What the rows' views point into.
  const std::string text;
  const std::string effect;
  std::string wordSignature;
  std::string callSignature;
};

struct Declared {
  /// Null if there is an error.
  const Function *function = nullptr;
  /// Empty if the prototype ends, or goes wrong, before its name.
  std::string name;
  std::string error;
};

/// Like any built-in word, a function lasts as long as the process, so declarations that are
/// spelled alike share one.
Declared declare(std::string_view prototype, std::string_view library);

/// The function whose word or call that is, or null.
const Function *functionOf(const ast::Builtin &row);

} // namespace stacc::foreign
