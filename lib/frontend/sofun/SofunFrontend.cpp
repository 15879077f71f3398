#include "lib/frontend/sofun/SofunFrontend.h"

#include "lib/frontend/sofun/Library.h"
#include "lib/frontend/sofun/Loads.h"
#include "lib/frontend/sofun/Translator.h"

#include <algorithm>

namespace stacc::frontend::sofun {
namespace {

using namespace ast;
using Status = ParseResult::Status;

class SofunFrontend final : public Frontend {
public:
  SofunFrontend(Program &program, Options options)
      : Frontend(program), options(std::move(options)), expander(makeExpander(program)),
        names(program, expander) {}

  [[nodiscard]] std::vector<VisibleName> visibleNames() const override { return names.all(); }

private:
  /// One input, while it is translated.
  struct Input {
    uint32_t file;
    bool isAtPrompt;
    Translator translator;
    Nodes nodes = {};
    /// The program's arguments, as a datastack, and the first `main` that is given them.
    std::optional<LocalId> arguments = {};
    SourceSpan firstMain = {};
  };

  ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) override {
    names.startInput();
    const std::vector<Line> lines = parseWithLoads(program.sources, file, diagnostics);
    if (mode == Mode::Prompt && lines.size() == 1 && lines[0].span.file == file) {
      if (lines[0].kind == Line::Kind::Quit)
        return {Status::Quit};
      if (lines[0].kind == Line::Kind::ToggleTrace)
        return {Status::ToggleTrace};
    }

    std::set<std::string_view> defined;
    for (const Line &line : lines)
      if (line.kind == Line::Kind::Definition)
        defined.insert(line.name.text);
    Input input{file,
                mode == Mode::Prompt,
                {program, expander, names, options.interactive ? nullptr : &defined,
                 isOnlyChecked(mode) ? &diagnostics : nullptr}};
    for (const Line &line : lines) {
      if (line.kind == Line::Kind::Definition)
        addDefinition(line, input);
      else if (line.kind == Line::Kind::Expression)
        addExpression(line, input);
    }

    Nodes nodes = {expander.use("start")};
    if (input.arguments)
      append(nodes, readArguments(input));
    append(nodes, names.bindLibrary());
    append(nodes, input.nodes);
    return {Status::Ready, program.addBlock({std::move(nodes), {}, {}, {}})};
  }

  void addExpression(const Line &line, Input &input) {
    const bool isShown = input.isAtPrompt && line.span.file == input.file;
    append(input.nodes,
           {input.translator.expression(line), expander.use(isShown ? "show" : "drop", line.span)});
  }

  void addDefinition(const Line &line, Input &input) {
    const SourceSpan span = line.name.span;
    const NameId name = names.idOf(line.name.text);
    input.nodes.push_back(input.translator.definition(line));
    append(input.nodes, binding(name));
    // The prompt has no arguments to give.
    if (line.name.text != "main" || span.file != input.file ||
        (input.isAtPrompt && !line.parameters.empty()))
      return;

    Nodes run;
    if (!input.isAtPrompt && (!options.arguments || !options.arguments->empty())) {
      if (!input.arguments) {
        input.arguments = program.addLocal("arguments");
        input.firstMain = span;
      }
      run = {node::of(NodeKind::Local, *input.arguments, span), expander.use("flatten", span)};
    }
    run.push_back(node::word(name, span));
    append(input.nodes, {node::list(program, std::move(run), span), expander.use("show", span)});
  }

  /// An executable meets its arguments only when it runs, so they are always read then, with the
  /// help of a list of every word that they might name.
  Nodes readArguments(Input &input) {
    std::set<std::string> spellings;
    for (const Phrase &word : library())
      spellings.emplace(word.name);
    for (VisibleName &name : names.all())
      spellings.insert(std::move(name.spelling));
    Nodes idents;
    for (const std::string &spelling : spellings)
      if (mayArgumentsName(spelling))
        idents.push_back(node::ident(names.mention(spelling)));
    return {node::list(program, std::move(idents)), expander.use("arguments", input.firstMain),
            node::bindLocals(*input.arguments)};
  }

  [[nodiscard]] bool mayArgumentsName(std::string_view spelling) const {
    return !options.arguments || std::ranges::any_of(*options.arguments, [&](const auto &argument) {
      return argument.find(spelling) != std::string::npos;
    });
  }

  void undoInput(bool erasing) override {
    names.undoInput(erasing ? inputStart.names : program.mark().names);
    if (erasing)
      expander.rollBack(inputStart);
  }

  Options options;
  Expander expander;
  Names names;
};

} // namespace

std::unique_ptr<Frontend> makeFrontend(Program &program, const Options &options) {
  return std::make_unique<SofunFrontend>(program, options);
}

} // namespace stacc::frontend::sofun
