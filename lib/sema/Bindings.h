// What each name may be bound to, and when.
//
// No word makes an ident from a string, so the tree shows every `'name :`. Those at the top level
// run once each and in order; time is counted in how many of them have run.
#pragma once

#include "lib/ast/Program.h"
#include "lib/sema/Types.h"

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace stacc::sema {

struct Time {
  uint32_t storesRun = 0;
  /// Otherwise it is that time or any later one.
  bool isExact = false;
};

struct Meaning {
  enum class Kind : uint8_t { Unbound, Builtin, Definition, Variable, Unknown };

  Kind kind = Kind::Unknown;
  ast::BlockId definition = 0;
  Shape variable = {};
};

/// Whether the node is a literal or a local.
bool onlyPushes(const ast::Node &node);

class Bindings {
public:
  /// `[ ... ] 'name :`
  struct Definition {
    ast::NameId name;
    ast::BlockId block;
    SourceSpan span;
  };
  /// A `:` directly after an ident.
  struct Store {
    ast::NameId name;
    /// Its place among the name's stores at the top level, if it is one of them.
    std::optional<size_t> topLevelIndex;
  };

  /// `initial` holds the values that names have before `main` runs.
  Bindings(const ast::Program &program, ast::BlockId main, std::span<const rt::Value> initial);

  /// Every block that may run, once.
  [[nodiscard]] const std::vector<ast::BlockId> &blocks() const { return reachable; }
  [[nodiscard]] const std::vector<Definition> &definitions() const { return allDefinitions; }
  /// Whether it runs nowhere but where it is written, as a list or a branch of `if` does.
  [[nodiscard]] bool runsInPlace(ast::BlockId id) const { return blockFacts[id].runsInPlace; }
  [[nodiscard]] bool isTopLevel(ast::BlockId id) const { return blockFacts[id].isTopLevel; }
  [[nodiscard]] Time earliestRun(ast::BlockId id) const { return {blockFacts[id].earliestRun}; }
  [[nodiscard]] bool isQuoted(ast::NameId id) const { return names[id].isQuoted; }
  [[nodiscard]] bool isEverBound(ast::NameId id) const;
  /// False if every ident of this spelling is used up where it is written, as a key of `match` is.
  [[nodiscard]] bool mayBeData(ast::NameId id) const {
    return names[program.names[id].symbol].isData;
  }

  [[nodiscard]] Meaning resolve(ast::NameId id, const ast::Builtin *builtin, Time time) const;

  [[nodiscard]] const Store *findStore(const ast::Node &node) const;
  /// The time just after a store at the top level.
  [[nodiscard]] Time timeAfter(const Store &store) const;
  /// Notes a value that the store may bind. True if that is news.
  bool record(const Store &store, const Shape &shape);
  /// For when some store could not be followed: every variable may then hold anything.
  void distrustVariables() { trustsVariables = false; }
  [[nodiscard]] bool areVariablesTrusted() const { return trustsVariables; }

private:
  struct TopLevelStore {
    uint32_t time;
    std::optional<ast::BlockId> definition;
    Shape shape;
  };
  struct NameFacts {
    std::vector<TopLevelStore> topLevelStores;
    /// Stores inside blocks, which may run at any time.
    size_t innerStores = 0;
    std::optional<ast::BlockId> innerDefinition;
    Shape innerShape;
    Shape anyShape;
    bool isQuoted = false;
    /// Its ident is passed around, and so may reach any `:`.
    bool travels = false;
    /// Kept for the first name of each spelling.
    bool isData = false;
  };
  struct BlockFacts {
    uint32_t uses = 0;
    uint32_t earliestRun = 0;
    bool isScanned = false;
    bool isTopLevel = false;
    bool runsInPlace = false;
    /// It is a list of literals and locals, written directly before `match`.
    bool holdsCases = false;
  };

  void findReachable(ast::BlockId root);
  void scan(ast::BlockId root);
  void scanStore(ast::BlockId id, size_t position);
  void markInPlace(const ast::Block &block);
  void markArms(const ast::Builtin &word, ast::BlockId id);
  void markData(ast::BlockId id);
  /// The built-in word that the node is sure to run, or null.
  [[nodiscard]] const ast::Builtin *certainBuiltin(const ast::Node &node) const;
  /// Whether the node is a `:` that no binding can hide.
  [[nodiscard]] bool isBind(const ast::Node &node) const;
  [[nodiscard]] bool mayBeBound(ast::NameId id) const;

  const ast::Program &program;
  std::vector<NameFacts> names;
  std::vector<BlockFacts> blockFacts;
  std::vector<ast::BlockId> reachable;
  std::vector<Definition> allDefinitions;
  std::unordered_map<const ast::Node *, Store> stores;
  uint32_t storesRun = 0;
  /// Some `:` takes an ident that is not written directly before it.
  bool bindsTravellers = false;
  /// Some word may give the names of a record's fields.
  bool listsFields = false;
  bool trustsVariables = true;
};

} // namespace stacc::sema
