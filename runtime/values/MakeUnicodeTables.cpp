// Run by the build: writes the few properties that Unicode.cpp needs, as utf8proc has them. All of
// utf8proc would add a third of a megabyte to every executable.
#include <cstdio>
#include <utf8proc.h>

namespace {

template <typename Property>
void writeTable(std::FILE *out, const char *name, Property property) {
  std::fprintf(out, "constexpr Step %s[] = {\n", name);
  for (int character = 0; character <= 0x10FFFF; ++character)
    if (character == 0 || property(character) != property(character - 1))
      std::fprintf(out, "    {0x%X, %d},\n", character, property(character));
  std::fprintf(out, "};\n");
}

int distanceToUpper(int character) {
  // utf8proc gives the capital sharp s, which is not Unicode's mapping.
  constexpr int sharpS = 0xDF;
  return character == sharpS ? 0 : utf8proc_toupper(character) - character;
}

int distanceToLower(int character) { return utf8proc_tolower(character) - character; }

int isWhiteSpace(int character) {
  const utf8proc_property_t &property = *utf8proc_get_property(character);
  return property.category == UTF8PROC_CATEGORY_ZS ||
         property.bidi_class == UTF8PROC_BIDI_CLASS_WS ||
         property.bidi_class == UTF8PROC_BIDI_CLASS_B;
}

} // namespace

int main(int argc, char **argv) {
  std::FILE *out = argc == 2 ? std::fopen(argv[1], "w") : nullptr;
  if (!out)
    return 1;
  writeTable(out, "distanceToUpper", distanceToUpper);
  writeTable(out, "distanceToLower", distanceToLower);
  writeTable(out, "widths", utf8proc_charwidth);
  writeTable(out, "whiteSpace", isWhiteSpace);
  return std::fclose(out) == 0 ? 0 : 1;
}
