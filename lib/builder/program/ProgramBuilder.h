// Builds a whole program: one function for each version of a block that some call needs.
//
// A version is built when its first call is met, so the caller goes on with the result types. A
// recursive call assumes the signature found so far, and the version is rebuilt until that holds.
#pragma once

#include "lib/builder/Build.h"
#include "lib/builder/program/Inlining.h"
#include "lib/builder/program/Trees.h"

namespace stacc::ir {

class ProgramBuilder {
public:
  ProgramBuilder(const ast::Program &program, ast::BlockId main, std::optional<Existing> existing,
                 Module &module);
  void build() &&;

  const Version &versionFor(Request request);
  SiteId siteFor(const image::Site &site);
  /// A site with no span, to be linked to the function's caller if it has only one.
  SiteId newCallerSite();
  /// Whether a value of unknown type can be a block.
  bool mayBlocksBeUnknown();
  void noteUnknownCall(bool isCatchable);
  void noteUnknownBinding(Type value);
  /// Says that the top level never reached that many of the existing operands.
  void noteUnusedOperands(size_t count);

  const ast::Program &program;
  Module &module;
  TypeTable &types;
  ConstantPool pool;
  FieldTable fields;
  LiveTypes liveTypes;
  NameTable names;
  InliningAdvisor inlining;
  const std::optional<Existing> existing;
  /// How many values on top of the existing stack get types of their own.
  size_t existingOperands = 0;

private:
  bool buildRound();
  Assumptions assumptions();
  bool buildEntries();
  bool bindLostIdents();
  Version &newVersion(Request request);
  Version &sealedVersion(Request request);
  Version *find(const Request &request);
  void generalize(Request &request);
  void buildVersion(Version &version);

  ast::BlockId main;
  Trees trees{module};
  std::deque<Version> versions;
  std::unordered_map<ast::BlockId, std::vector<Version *>> versionsOfBlock;
  std::vector<Version *> building;
  std::vector<Version *> provisional;
  std::vector<Version *> deferred;
  std::map<ast::BlockId, std::vector<Type>> entryCaptures;
  std::map<std::tuple<SourceSpan, const char *, SiteId>, SiteId> siteIds;

  bool hasTrimmedOperands = false;
  bool hasUnknownCalls = false;
  bool areUnknownCallsCatchable = false;
  bool assumedNoUnknownBlocks = false;
  Type unknownBindings;
};

} // namespace stacc::ir
