// Sofun, by Henri Schellberg. docs/sofun.md describes it.
#pragma once

#include "lib/frontend/Language.h"

namespace stacc::frontend::sofun {

inline constexpr PromptCommand commands[] = {
    {":l", "FILE", "loads a file, without running its `main`"},
    {":q", "", "quits"},
    {":d", "", "turns the trace on or off"},
};

std::span<const ast::Builtin> words();
std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options);

} // namespace stacc::frontend::sofun
