// Loops. The body is built on a guess of the Flow at the head, and built again on a wider guess
// until the Flow at its end fits. Guesses are kept, so nesting costs no more than it must.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/state/State.h"

namespace stacc::ir {

/// Builder.h describes the methods that words use.
class Loops : Part {
public:
  using Part::Part;

  void loop(double rounds, Action body) { run({rounds, body, std::nullopt}); }
  void loopOver(ValueId from, ValueId to, double rounds, ValueAction body);
  void leaveUnless(ValueId flag);
  bool shouldUnroll(ValueId count, Values code);
  void unroll(ValueId from, ValueId count, ValueAction body);

private:
  struct Loop {
    double rounds;
    Action body;
    /// The slot that counts the rounds.
    std::optional<uint64_t> counter;
  };
  /// What a loop's head must look like, as far as earlier attempts showed.
  struct Plan {
    size_t entryHeight = SIZE_MAX;
    size_t height = 0;
    /// The slots that change, with their types.
    std::map<uint64_t, Type> varying = {};
    /// The variables that it uses, and whether it binds them.
    std::map<ast::NameId, bool> variables = {};
    std::set<ast::NameId> constants = {};
    Type below = nullptr;
    unsigned attempts = 0;
  };
  /// Why a loop would be faster in another form.
  struct Advice {
    bool peel = false;
    std::vector<ValueId> likelyIntegers;
  };

  void run(const Loop &loop);
  void build(const Loop &loop, bool maySpecialize, bool mayPeel);
  /// Does ahead of the loop what would otherwise be done in each round.
  void prepare(const Plan &plan);
  /// Gives nothing if the plan proved too narrow, and has widened it.
  std::optional<Advice> attempt(const Loop &loop, Plan &plan);
  /// Jumps back to the head if the Flow fits it. Otherwise widens the plan.
  bool close(Plan &plan, Flow &head, BasicBlockId header);

  /// By path.
  std::unordered_map<uint64_t, Plan> plans;
  std::set<uint64_t> peeled;
  /// How many copies the unrolled loops around this point make of it.
  uint64_t unrolledCopies = 1;
  /// How often the innermost loop starts.
  double entryFrequency = 1;
};

} // namespace stacc::ir
