// Builds small functions by hand, some with a fault, and prints what the verifier says of each.
#include "lib/ir/Verifier.h"

#include <cstdio>

using namespace stacc::ir;

namespace {

/// A function that owns a list of lists, and takes an integer too.
class Sketch {
public:
  explicit Sketch(const char *name) {
    module.types = std::make_unique<TypeTable>(kind::any);
    integer = module.types->integer;
    row = module.types->listOf(integer);
    table = module.types->listOf(row);
    function().name = name;
    addBlock();
    rows = function().add({Op::Parameter, table});
    number = function().add({Op::Parameter, integer});
    function().basicBlocks[0].parameters = {rows, number};
  }

  ValueId emit(Op op, Type type, std::vector<ValueId> operands, int64_t imm = 0) {
    const ValueId id = function().add({op, type, std::move(operands), imm});
    function().basicBlocks.back().body.push_back(id);
    return id;
  }
  void release(ValueId value) { emit(Op::Release, nullptr, {value}); }

  /// Branches on the integer, and releases the list in the arms that say so.
  void branch(bool firstReleases, bool secondReleases) {
    emit(Op::Branch, nullptr, {number});
    function().basicBlocks.back().successors = {BasicBlockId{1}, BasicBlockId{2}};
    for (const bool releases : {firstReleases, secondReleases}) {
      addBlock();
      if (releases)
        release(rows);
      emit(Op::Jump, nullptr, {});
      function().basicBlocks.back().successors = {BasicBlockId{3}};
    }
    addBlock();
  }

  void returnAndVerify() {
    emit(Op::Return, nullptr, {});
    const std::string fault = findFault(module, true);
    std::puts(fault.empty() ? ("`" + function().name + "` is sound").c_str() : fault.c_str());
  }

  Type integer, row, table;
  ValueId rows, number;

private:
  Function &function() {
    module.functions.resize(1);
    return module.functions[0];
  }
  void addBlock() { function().basicBlocks.emplace_back(); }

  Module module;
};

template <typename Body>
void verify(const char *name, Body body) {
  Sketch sketch(name);
  body(sketch);
  sketch.returnAndVerify();
}

void checkCounts() {
  verify("one release", [](Sketch &s) { s.release(s.rows); });
  verify("no release", [](Sketch &) {});
  verify("two releases", [](Sketch &s) {
    s.release(s.rows);
    s.release(s.rows);
  });
  verify("an extra retain", [](Sketch &s) {
    s.emit(Op::Retain, nullptr, {s.rows});
    s.release(s.rows);
  });
  verify("a release of a borrowed item", [](Sketch &s) {
    s.release(s.emit(Op::ItemAt, s.row, {s.rows, s.number}));
    s.release(s.rows);
  });
  verify("an item that outlives its list", [](Sketch &s) {
    const ValueId item = s.emit(Op::ItemAt, s.row, {s.rows, s.number});
    s.release(s.rows);
    s.emit(Op::Length, s.integer, {item});
  });
  verify("a release on both paths", [](Sketch &s) { s.branch(true, true); });
  verify("a release on one path", [](Sketch &s) { s.branch(true, false); });
}

void checkGaps() {
  // Moves a row out, does something, and puts the row back.
  const auto aroundGap = [](const char *name, auto between) {
    verify(name, [&](Sketch &s) {
      const ValueId unique = s.emit(Op::Unshare, s.table, {s.rows});
      const ValueId row = s.emit(Op::Vacate, s.row, {unique, s.number});
      const ValueId position = between(s, unique);
      s.release(s.emit(Op::SetItem, s.table, {unique, position, row}, 1));
    });
  };
  aroundGap("a length beside a gap", [](Sketch &s, ValueId unique) {
    s.emit(Op::Length, s.integer, {unique});
    return s.number;
  });
  aroundGap("a read of a gap", [](Sketch &s, ValueId unique) {
    s.emit(Op::ItemAt, s.row, {unique, s.number});
    return s.number;
  });
  aroundGap("a store beside a gap",
            [](Sketch &s, ValueId) { return s.emit(Op::Add, s.integer, {s.number, s.number}); });
  verify("a gap in a shared list", [](Sketch &s) {
    s.release(s.emit(Op::Vacate, s.row, {s.rows, s.number}));
    s.release(s.rows);
  });
}

} // namespace

int main() {
  checkCounts();
  checkGaps();
}
