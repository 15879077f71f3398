// Builds a whole program: one function for each version of a block that some call needs.
//
// A version is built when its first call is met, so the caller goes on with the result types. A
// recursive call assumes the signature found so far, and the version is rebuilt until that holds.
#pragma once

#include "lib/builder/Build.h"
#include "lib/builder/program/Inlining.h"

namespace stacc::ir {

/// What code does with the data stack in memory.
enum class StackUse : uint8_t { None, Views, Changes };

/// All that a caller needs to know about a version.
struct Signature {
  /// How many stack values it takes as arguments.
  size_t arity = 0;
  bool returns = false;
  std::vector<Type> results;
  StackUse stackUse = StackUse::None;
  /// Of what it may leave in memory.
  Type spills = nullptr;
  /// It would have taken more arguments, had its caller held them.
  bool isStarved = false;
  bool mayFail = false;
  bool hasTailCalls = false;
  bool callsUnknown = false;
  /// The variables that it reads or binds.
  std::set<ast::NameId> variables;
  bool touchesAllNames = false;
  /// It relies on names that are bound only from then on.
  Time notBefore = 0;

  bool operator==(const Signature &) const = default;
};

/// A call that needs a version.
struct Request {
  ast::BlockId block = 0;
  std::vector<Type> captures;
  /// The top of the caller's compile-time stack. A version keeps only what it touches.
  std::vector<Type> offered;
  /// A handler may be waiting, so errors must unwind.
  bool isCatchable = false;
  Time time = 0;
  std::string_view name;
};

struct Version {
  enum class State : uint8_t {
    Building,
    /// Built on the assumed signature of a version that is still Building.
    Provisional,
    /// Built on an assumption that proved wrong.
    Stale,
    Done
  };

  FunctionId id = 0;
  Request request;
  Signature signature;
  State state = State::Stale;
  /// Its signature is the most general one, so it can be called before it is built.
  bool isSealed = false;
  bool wasTrimmed = false;
  unsigned attempts = 0;
  /// The signature when a recursive call first assumed it.
  std::optional<Signature> assumed;
  /// The outermost Building version that it relies on, as a depth.
  size_t reliesOn = none;
  /// The longest chain of calls beneath it that checks no call depth.
  unsigned uncheckedDepth = 0;
};

class ProgramBuilder {
public:
  ProgramBuilder(const ast::Program &program, ast::BlockId main, std::optional<Existing> existing);
  Module build() &&;

  const Version &versionFor(Request request);
  SiteId siteFor(const image::Site &site);
  /// A site with no span, to be linked to the function's caller if it has only one.
  SiteId newCallerSite();
  /// Whether a value of unknown type can be a block.
  bool mayBlocksBeUnknown();
  void noteUnknownCall(bool isCatchable);
  void noteUnknownBinding(Type value);

  const ast::Program &program;
  Module module;
  TypeTable &types;
  ConstantPool pool;
  LiveTypes liveTypes;
  NameTable names;
  InliningAdvisor inlining;
  const std::optional<Existing> existing;

private:
  bool buildRound();
  bool buildEntries();
  bool bindLostIdents();
  Version &newVersion(Request request);
  Version &sealedVersion(Request request);
  Version *find(const Request &request);
  void generalize(Request &request);
  void buildVersion(Version &version);

  ast::BlockId main;
  std::deque<Version> versions;
  std::unordered_map<ast::BlockId, std::vector<Version *>> versionsOfBlock;
  std::vector<Version *> building;
  std::vector<Version *> provisional;
  std::vector<Version *> deferred;
  std::map<ast::BlockId, std::vector<Type>> entryCaptures;
  std::map<std::tuple<SourceSpan, const char *, SiteId>, SiteId> siteIds;

  bool hasUnknownCalls = false;
  bool areUnknownCallsCatchable = false;
  bool assumedNoUnknownBlocks = false;
  Type unknownBindings;
};

} // namespace stacc::ir
