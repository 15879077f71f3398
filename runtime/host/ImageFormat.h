// The format of an image: a Header, and then tables and text, which refer to one another by their
// offsets from the start. An image is read where it lies, at any alignment, by the same version of
// the runtime as it was made for.
#pragma once

#include <cstdint>

namespace stacc::rt::format {

/// `count` bytes of text, or rows of a table.
struct Range {
  uint32_t offset;
  uint32_t count;
};

inline constexpr uint32_t none = UINT32_MAX;

struct Header {
  Range files;
  Range sites;
  Range idents;
  Range recordTypes;
  /// 64-bit idents: of each record type in turn, its name and then its fields.
  Range recordIdents;
  Range constants;
};

struct File {
  Range path;
  Range text;
  uint32_t firstLine;
};

struct Site {
  /// An index into the files, or `none`.
  uint32_t file;
  /// Within that file's text.
  Range span;
  /// Empty if it is the text of the span.
  Range word;
  /// An index into the sites, or `none`.
  uint32_t caller;
  /// 1 if it is written directly between the braces of a list.
  uint32_t isInList;
};

/// These are in ascending order of name.
struct Ident {
  uint32_t name;
  Range spelling;
};

/// Indices into the header's `recordIdents`.
using RecordType = Range;

struct Constant {
  uint32_t tag;
  uint32_t recordType;
  /// For a string or bytes, the text; for a list or a record, its parts as 32-bit indices of
  /// earlier constants. Both are a Range. Otherwise a number's or an ident's bits, or a block's
  /// shape.
  uint64_t bits;
};

} // namespace stacc::rt::format
