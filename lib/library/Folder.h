// Where the library's modules are: in one folder, at a fixed place relative to the running tool.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stacc::library {

/// What the name of each module starts with.
inline constexpr std::string_view modulePrefix = "std/";
inline constexpr std::string_view moduleExtension = ".stacc";

/// With no links in it.
const std::string &folder();

/// The file of a module such as `std/text`, if the library has that module.
std::optional<std::string> fileOfModule(std::string_view name);

/// Whether a path, with no links in it, is that of one of the modules.
bool isModuleFile(std::string_view canonicalPath);

} // namespace stacc::library
