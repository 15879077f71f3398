// `match` and `cond`. Cases that are known become a chain of branches, and others a loop.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

using ast::Lowering;

constexpr std::string_view noCase = "no case of {word} fits {t0}";

void run(Builder &b, ValueId code, bool isTail) { b.invoke(expect(b, code, 'c'), isTail); }

ValueId passes(Builder &b, ValueId test) {
  b.onPath(2, [&] { run(b, test, false); });
  return expect(b, b.pop(), 'i');
}

/// For a key that is not known, whether it is the name of the value's record.
ValueId namesRecord(Builder &b, ValueId key, ValueId value) {
  const ValueId isIdent = b.hasKind(key, kind::ident);
  return b.choose(
      b.integerOp(Op::BitAnd, isIdent, b.hasKind(value, kind::record)),
      [&] {
        const ValueId record = b.narrow(value, kind::record);
        return areEqual(
            b, b.narrow(key, kind::ident),
            b.callPrimitive(ast::Primitive::RecordIdent, {record}, b.types.of(kind::ident)));
      },
      [&] { return b.flag(false); });
}

void pushAnyFields(Builder &b, ValueId value) {
  const ValueId record = b.narrow(value, kind::record);
  if (const auto only = b.typeOf(record)->record())
    return pushFields(b, record, *only);
  const Type type = typeOfFields(b, allFields(b, record));
  b.loopOver(b.integer(0), lengthOfRecord(b, record), rt::maxRecordFields,
             [&](ValueId index) { b.push(b.itemAt(record, index, type)); });
}

class KnownMatch {
public:
  KnownMatch(Builder &b, ValueId value, bool isTail) : b(b), value(value), isTail(isTail) {}

  void tryCases(Values cases) {
    if (cases.empty())
      return b.fail(noCase, b.resolve(value));
    if (cases.size() == 1) {
      b.push(value);
      return run(b, cases[0], isTail);
    }
    const Type key = b.typeOf(b.resolve(cases[0]));
    if (key->is(kind::ident) && key->idents.size() == 1)
      return tryRecords(cases, recordsNamed(key->idents[0]));
    b.branch(
        namesRecord(b, cases[0], value),
        [&] {
          pushAnyFields(b, value);
          run(b, cases[1], isTail);
        },
        [&] { tryEquality(cases); });
  }

private:
  [[nodiscard]] std::vector<ast::RecordId> recordsNamed(ast::NameId name) const {
    std::vector<ast::RecordId> records = b.recordsOf(value);
    std::erase_if(records, [&](ast::RecordId record) {
      return b.program.names[b.program.records[record].name].symbol != b.program.names[name].symbol;
    });
    return records;
  }

  void tryRecords(Values cases, std::span<const ast::RecordId> records) {
    if (records.empty())
      return tryEquality(cases);
    b.branch(
        b.isRecord(value, records[0]),
        [&] {
          pushFields(b, value, records[0]);
          run(b, cases[1], isTail);
        },
        [&] { tryRecords(cases, records.subspan(1)); });
  }

  void tryEquality(Values cases) {
    if (!b.isReachable())
      return;
    b.branch(
        areEqual(b, b.resolve(value), b.resolve(cases[0])), [&] { run(b, cases[1], isTail); },
        [&] { tryCases(cases.subspan(2)); });
  }

  Builder &b;
  const ValueId value;
  const bool isTail;
};

void tryClauses(Builder &b, Values clauses, bool isTail) {
  if (clauses.size() == 1)
    run(b, clauses[0], isTail);
  else if (!clauses.empty())
    b.branch(
        passes(b, clauses[0]), [&] { run(b, clauses[1], isTail); },
        [&] { tryClauses(b, clauses.subspan(2), isTail); });
}

/// Finds the first pair of the list whose first item `fits`. Runs `found` on the pair's position,
/// or else `lastCode` on the odd item at the end, or else `otherwise`.
void search(Builder &b, ValueId list, Mapping fits, ValueAction found, ValueAction lastCode,
            Action otherwise) {
  const ValueId length = b.length(list);
  const auto hasPair = [&](ValueId position) {
    return b.compare(Comparison::Less, b.integerOp(Op::Add, position, b.integer(1)), length);
  };
  const size_t slot = b.held().size();
  b.held().push_back(b.emit(Op::Opaque, b.types.integer, {b.integer(0)}));
  b.loop(manyTimes, [&] {
    const ValueId position = b.held()[slot];
    b.leaveUnless(hasPair(position));
    b.leaveUnless(b.negate(fits(itemAt(b, list, position))));
    b.held()[slot] = b.integerOp(Op::Add, position, b.integer(2));
  });
  const ValueId position = b.held()[slot];
  b.held().resize(slot);
  b.branch(
      hasPair(position), [&] { found(position); },
      [&] {
        b.branch(
            b.compare(Comparison::Less, position, length),
            [&] { lastCode(itemAt(b, list, position)); }, otherwise);
      });
}

void runAfter(Builder &b, ValueId list, ValueId position, bool isTail) {
  run(b, itemAt(b, list, b.integerOp(Op::Add, position, b.integer(1))), isTail);
}

std::optional<std::vector<ValueId>> knownCases(Builder &b, ValueId list) {
  std::optional<std::vector<ValueId>> cases = b.knownItems(list);
  if (!cases && b.typeOf(list)->hasAllFields()) {
    cases.emplace();
    for (int64_t i = 0; i < std::ssize(b.typeOf(list)->fields); ++i)
      cases->push_back(itemAt(b, list, b.integer(i)));
  }
  return cases && b.fires(Optimization::KnownCases) ? cases : std::nullopt;
}

} // namespace

void runCases(Builder &b, Lowering word, Values cases, bool isTail) {
  if (word == Lowering::Cond)
    return tryClauses(b, cases, isTail);
  const ValueId value = b.pop();
  if (b.isReachable())
    KnownMatch(b, value, isTail).tryCases(cases);
}

void lowerMatch(Builder &b, Operands x) {
  const ValueId value = x[0];
  const ValueId list = x[1];
  if (const auto cases = knownCases(b, list))
    return KnownMatch(b, value, x.isTail).tryCases(*cases);
  const auto fits = [&](ValueId key) {
    return b.choose(
        namesRecord(b, key, value), [&] { return b.flag(true); },
        [&] { return areEqual(b, value, key); });
  };
  const auto found = [&](ValueId position) {
    b.branch(
        namesRecord(b, itemAt(b, list, position), value), [&] { pushAnyFields(b, value); }, [] {});
    runAfter(b, list, position, x.isTail);
  };
  const auto lastCode = [&](ValueId code) {
    b.push(value);
    run(b, code, x.isTail);
  };
  search(b, list, fits, found, lastCode, [&] { b.fail(noCase, value); });
}

void lowerCond(Builder &b, Operands x) {
  if (const auto clauses = knownCases(b, x[0]))
    return tryClauses(b, *clauses, x.isTail);
  search(
      b, x[0], [&](ValueId test) { return passes(b, test); },
      [&](ValueId position) { runAfter(b, x[0], position, x.isTail); },
      [&](ValueId code) { run(b, code, x.isTail); }, [] {});
}

} // namespace stacc::ir
