// The languages that the tools accept. Nothing after a front end knows which one it was.
#pragma once

#include "lib/frontend/Frontend.h"

#include <memory>
#include <span>
#include <string_view>

namespace stacc::frontend {

/// A REPL command that the front end parses itself: the REPL hands the line on as it would code.
struct PromptCommand {
  /// With its colon.
  std::string_view name;
  /// For `:help`: what follows the name, if anything, and what the command does.
  std::string_view operand;
  std::string_view help;
};

/// For `:help`: a part of a language that is no built-in word.
struct SyntaxHelp {
  /// What one may ask for, with spaces between.
  std::string_view spellings;
  std::string_view form;
  std::string_view help;
};

struct Language {
  /// As `--lang` takes it.
  std::string_view name;
  /// With its dot.
  std::string_view extension;
  std::string_view prompt;
  /// Its built-in words, for help and completion. Those with an empty name are not for people.
  std::span<const ast::Builtin> (*words)();
  /// The program must outlive the front end.
  std::unique_ptr<Frontend> (*makeFrontend)(ast::Program &program, const Options &options);
  /// The code of an input prints its own result, so the REPL shows no stack.
  bool echoesResults = false;
  std::span<const PromptCommand> commands = {};
  /// An input that fails leaves no binding behind, as it must where calls bind names for a while.
  bool failureRestoresNames = false;
  std::span<const SyntaxHelp> syntax = {};
  /// Its programs can import the modules of lib/library/Index.h.
  bool hasLibrary = false;
};

/// The first is the default.
std::span<const Language> languages();
/// The language of that name, or null.
const Language *findLanguage(std::string_view name);
/// The language that a file's extension names, or else the default.
const Language &languageOfPath(std::string_view path);

} // namespace stacc::frontend
