#include "lib/aot/Depfile.h"

#include <string_view>

namespace stacc::aot {
namespace {

std::string escape(std::string_view path) {
  std::string escaped;
  for (char c : path) {
    if (c == '$')
      escaped += '$';
    else if (c == ' ' || c == '\t' || c == '#' || c == ':')
      escaped += '\\';
    escaped += c;
  }
  return escaped;
}

} // namespace

std::string makeDepfile(const std::string &target, std::span<const std::string> sources) {
  std::string rules = escape(target) + ':';
  for (const std::string &source : sources)
    rules += " \\\n  " + escape(source);
  rules += '\n';
  // With a rule of its own, an import that has since been deleted does not stop Make.
  for (size_t i = 1; i < sources.size(); ++i)
    rules += escape(sources[i]) + ":\n";
  return rules;
}

} // namespace stacc::aot
