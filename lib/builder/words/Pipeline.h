// One loop over a sequence, for one word or for several in a row: each item goes through any maps
// and filters, and then to the last word.
#pragma once

#include "lib/builder/words/Words.h"

namespace stacc::ir {

struct Stage {
  ast::Lowering word;
  /// Without the sequence.
  std::vector<ValueId> operands;
  image::Site place;
  /// For `sum`.
  OnOverflow onOverflow = OnOverflow::Wrap;
  Conduct conduct = {};
};

class Pipeline {
public:
  Pipeline(Builder &b, ValueId sequence);
  /// Over the pairs that `zip` would make.
  Pipeline(Builder &b, ValueId sequence, ValueId partner);
  Pipeline(Builder &b, IntegerRange range, bool isReversed)
      : b(b), range(range), isReversed(isReversed) {}

  /// Whether the word can be the last stage, and whether it can be an earlier one.
  static bool canEnd(ast::Lowering word);
  static bool canFeed(ast::Lowering word);

  /// Emits the loop, and pushes the last word's result.
  void run(std::vector<Stage> stages);
  /// After `run`: whether anyone could tell that the stages did not run one after another.
  [[nodiscard]] bool isReordered() const;

private:
  /// An item's index, and how many of the stages it goes through.
  struct Round {
    ValueId index;
    size_t stageCount;
  };

  bool shouldUnroll();
  [[nodiscard]] bool filters() const;
  void begin();
  void runRound(Round next);
  ValueId sourceItem(ValueId index);
  void feed(size_t index, ValueId item);
  void finishStagesBefore(size_t index);
  void finishItem(Stage &stage, ValueId item);
  void end();
  ValueId apply(Stage &stage, Values arguments);
  ValueId test(Stage &stage, ValueId item);
  void observe(Stage &stage, Action code);
  void collect(ValueId item, std::optional<ValueId> onlyIf = std::nullopt);
  ValueId collected();
  ValueId &slot(size_t index) { return b.held()[firstSlot + index]; }

  Builder &b;
  /// Unset for a range of integers that is never built.
  std::optional<ValueId> sequence;
  std::optional<ValueId> partner;
  IntegerRange range;
  bool isReversed = false;
  /// An unrolled round was sure to fail, so nothing is known of the rounds after it.
  bool isCutShort = false;
  std::vector<Stage> stages;
  /// The one that is being built.
  Round round = {};
  /// One past the index of the last item.
  ValueId limit = Builder::nothing;
  /// Set where each item of the resulting list is a value of its own.
  std::optional<std::vector<ValueId>> gathered;
  size_t firstSlot = 0;
  ValueId newList = Builder::nothing;
};

} // namespace stacc::ir
