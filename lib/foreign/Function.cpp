#include "lib/foreign/Function.h"

#include <map>
#include <mutex>

namespace stacc::foreign {
namespace {

using Form = CType::Form;

/// How a value of some form appears in signatures, and in an effect.
struct Appearance {
  char operand;
  char result;
  std::string_view name;
};

Appearance appearanceOf(const CType &type) {
  switch (type.form) {
  case Form::Real:
    return {'f', 'f', "x"};
  case Form::String:
    // A null pointer comes out as 0.
    return {'s', 'x', "str"};
  case Form::LentBytes:
    return {'t', 'i', "bytes"};
  case Form::ChangedBytes:
    return {'B', 'b', "bytes"};
  default:
    return {'i', 'i', "n"};
  }
}

std::string effectOf(const Prototype &prototype) {
  std::string operands;
  std::string results;
  if (prototype.result.form != Form::Void)
    results.append(appearanceOf(prototype.result).name) += ' ';
  for (const Parameter &parameter : prototype.parameters) {
    const std::string_view name =
        parameter.name.empty() ? appearanceOf(parameter.type).name : parameter.name;
    if (parameter.takesOperand)
      operands.append(name) += ' ';
    if (parameter.givesResult)
      results.append(name) += ' ';
  }
  return "( " + operands + "-- " + results + ")";
}

} // namespace

Function::Function(Prototype read, std::string_view text, std::string_view library)
    : prototype(std::move(read)), library(library), text(text), effect(effectOf(prototype)) {
  std::string operands;
  std::string results;
  if (prototype.result.form != Form::Void)
    results += appearanceOf(prototype.result).result;
  for (const Parameter &parameter : prototype.parameters) {
    if (parameter.takesOperand)
      operands += appearanceOf(parameter.type).operand;
    if (parameter.givesResult)
      results += appearanceOf(parameter.type).result;
  }
  wordSignature = operands + ">" + results;
  callSignature = operands + "i>" + results;

  word.function = this;
  word.name = word.symbol = prototype.name;
  word.lowering = ast::Lowering::Foreign;
  word.effect = effect;
  word.help = this->text;
  call = word;
  word.signature = wordSignature;
  word.traits = ast::Effect | ast::Fails;
  call.signature = callSignature;
  call.traits = ast::Effect;
}

Declared declare(std::string_view prototype, std::string_view library) {
  Declared declared;
  Prototype read = readPrototype(prototype, declared.error);
  declared.name = read.name;
  if (declared.error.empty() && library.find('\0') != std::string_view::npos)
    declared.error = "the name of a library cannot hold a NUL";
  if (!declared.error.empty())
    return declared;

  static std::mutex mutex;
  static std::map<std::pair<std::string, std::string>, Function> functions;
  const std::lock_guard lock(mutex);
  const std::pair key{std::string(prototype), std::string(library)};
  declared.function =
      &functions.try_emplace(key, std::move(read), prototype, library).first->second;
  return declared;
}

const Function *functionOf(const ast::Builtin &row) {
  // The row in Words.def only gives the lowering its name.
  const bool isDeclared = row.lowering == ast::Lowering::Foreign && !row.name.empty();
  return isDeclared ? static_cast<const Function::Row &>(row).function : nullptr;
}

} // namespace stacc::foreign
