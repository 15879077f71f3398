// What `:help` says of the parts of Stacc that are not built-in words.
#pragma once

#include "lib/frontend/Language.h"

namespace stacc::frontend::stacc_syntax {

inline constexpr SyntaxHelp syntaxHelp[] = {
    {"import", "\"path.stacc\" import",
     "Runs another file once, and makes its names visible, except those that start with `_`. The "
     "path is a literal, and is relative to the importing file."},
    {"record", "{ 'x 'y } 'point record",
     "Declares a type with these fields, and binds `point` to make one, `point?` to test for one, "
     "and `.x` and `.y` to read one. It is written with literals, outside all brackets."},
    {"checked-integers", "checked-integers",
     "For the rest of the file or session, where `+ - * / divmod pow neg abs inc dec sum` would "
     "wrap, the error is `integer overflow`. It is written outside all brackets."},
    {"foreign", R"x("double hypot(double, double)" "libm.so.6" foreign)x",
     "Binds a function of a C library, by its prototype; `\"\"` is the C library. It is written "
     "with literals, outside all brackets, and is the one unsafe word: a false prototype can "
     "crash."},
    {"[ ]", "[ code ]",
     "A block: pushes the code without running it. `call` runs it, and so does a name that is "
     "bound to it."},
    {"{ }", "{ code }",
     "A list: runs the code on an empty stack of its own, and collects what it leaves."},
    {"|", "| a b |",
     "Pops values into locals, the last from the top. They last to the end of the block, list or "
     "file, and naming one pushes it. In `| { a b } c |`, the braces take a list or a record "
     "apart."},
    {"'", "'name", "An ident: pushes the name itself, for `:` to bind or to be run as code."},
    {"\"", "\"text\"", R"(A string. Its escapes are \n \t \r \0 \e \\ \" and \u{1F600}.)"},
    {"-- !", "-- text", "A comment to the end of the line. So is what follows a lone `!`."},
    {"( )", "( text )",
     "A comment. At the start of a block, `( a b -- c )` declares its effect for `stacc --check`."},
};

} // namespace stacc::frontend::stacc_syntax
