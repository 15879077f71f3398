// Reads a C prototype, and says how each of its values crosses between Stacc and C.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace stacc::foreign {

/// A C type, by what Stacc makes of it.
struct CType {
  enum class Form : uint8_t {
    Void,
    /// Also a pointer that Stacc does not follow.
    Integer,
    Bool,
    Real,
    /// A pointer to text that ends in a NUL.
    String,
    /// A pointer to bytes that C only reads.
    LentBytes,
    /// A pointer to bytes that C may change.
    ChangedBytes,
  };

  Form form = Form::Void;
  unsigned bits = 0;
  bool isSigned = false;
};

struct Parameter {
  /// For a parameter that points at a cell, the type of the cell.
  CType type;
  /// Empty if the prototype gives none.
  std::string name;
  bool takesOperand = true;
  bool givesResult = false;

  /// Whether C gets the address of a cell, and what it leaves there is the result.
  [[nodiscard]] bool pointsAtCell() const {
    return givesResult && type.form != CType::Form::ChangedBytes;
  }
};

struct Prototype {
  std::string name;
  CType result;
  std::vector<Parameter> parameters;
};

/// If the text cannot be read, `error` says why and only the name is of use.
Prototype readPrototype(std::string_view text, std::string &error);

} // namespace stacc::foreign
