// The C library formats and parses by the locale, which a host may have changed.
#pragma once

#include <clocale>

namespace stacc::rt {

/// Puts this thread in the "C" locale while it lives.
class PlainLocale {
public:
  PlainLocale() : plain(newlocale(LC_ALL_MASK, "C", nullptr)), previous(uselocale(plain)) {}
  ~PlainLocale() {
    uselocale(previous);
    freelocale(plain);
  }
  PlainLocale(const PlainLocale &) = delete;
  PlainLocale &operator=(const PlainLocale &) = delete;

private:
  locale_t plain;
  locale_t previous;
};

} // namespace stacc::rt
