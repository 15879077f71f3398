// The characters of UTF-8 text, as lexers need them.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

namespace stacc {

struct Character {
  char32_t code;
  /// In bytes.
  size_t size;
};

/// Of text that is not empty. A byte that is not UTF-8 is U+FFFD.
Character firstCharacter(std::string_view text);
void appendCharacter(std::string &text, char32_t code);

/// UTF-16 takes two units for a character from this one on.
inline constexpr char32_t firstSurrogatePair = 0x10000;
inline constexpr std::string_view byteOrderMark = "\uFEFF";
inline constexpr char dosEndOfFile = '\x1A';

/// How many columns of a terminal the text takes, counting one for a tab.
unsigned displayWidth(std::string_view text);

/// Whether it has Unicode's White_Space property, as a no-break space does.
bool isSpace(char32_t code);
/// Where the first character that is white space starts, or else the end of the text.
size_t findSpace(std::string_view text);
size_t findNonSpace(std::string_view text);
/// Control and format characters, which an editor does not show.
bool isInvisible(char32_t code);

struct TextHash : std::hash<std::string_view> {
  using is_transparent = void;
};
/// A map from strings that is searched by views.
template <typename T>
using TextMap = std::unordered_map<std::string, T, TextHash, std::equal_to<>>;

} // namespace stacc
