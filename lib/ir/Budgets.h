// The limits of the builder and the passes. Beyond each, code takes a more general form that means
// the same, so none is needed for a right answer. A size counts instructions, and a weight counts
// nodes of the tree.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stacc::ir::budget {

// Types. These make the lattice finite, so that every fixed point is reached.

/// Levels of nesting with types of their own. A dict of tables of pairs takes them all.
inline constexpr unsigned typeDepth = 4;
/// Positions with types of their own. A matrix of three by three fits.
inline constexpr size_t tupleLength = 10;
/// Blocks or idents told apart. Each costs a test and a copy wherever the value is called.
inline constexpr size_t alternatives = 8;
/// Declarations among which code finds a field by a test of each. The runtime searches any more.
inline constexpr size_t testedRecords = 12;

// Fixed points. Each step builds the code again, so the last steps widen all at once.

/// A loop's types can rise by one slot each time, and few loops carry more slots than this.
inline constexpr unsigned preciseLoopAttempts = 16;
/// A result that still grows deeper after a base case and one recursion is recursive data.
inline constexpr unsigned preciseResultAttempts = 3;
/// Rounds of the whole program. A type that passes through a chain of names takes one for each.
inline constexpr unsigned preciseRounds = 10;
/// Rounds that are built only to drop the versions for half-grown trees. Most need one or two.
inline constexpr unsigned knotRounds = 3;
/// After this, nothing is assumed of any name or field, so the next round is the last.
inline constexpr unsigned optimisticRounds = 24;

// Inlining, which LLVM pays for with time that grows faster than a function's size.

/// Where code runs once, a word is inlined only if it is hardly more than its call.
inline constexpr size_t coldWordWeight = 16;
/// About a dozen lines: enough for any accessor or helper.
inline constexpr size_t hotWordWeight = 160;
/// A word with one caller is not copied, so only the size of that caller matters.
inline constexpr size_t onlyCallWeight = 1500;
/// Words that are weighed inside one another. It bounds the compiler's own stack.
inline constexpr unsigned weighedChain = 100;
/// Words stop being inlined here, below the largest function that LLVM is given to optimise.
inline constexpr size_t sizeForWords = 6000;
/// The blocks of `if` and of loops go on much longer, since a call would cost them their types.
inline constexpr size_t sizeForBlocks = 24000;
/// Counts rewound trials too, so it allows several attempts at the largest function.
inline constexpr size_t inlinedWeight = 8 * sizeForBlocks;
/// Blocks inside one another. It bounds the compiler's own stack.
inline constexpr size_t inlineDepth = 96;
/// A loop is built again for each attempt at those around it. People nest far fewer.
inline constexpr unsigned loopDepth = 12;
/// Idents such as `'call` can lead to one another without end. People chain two or three.
inline constexpr unsigned identDepth = 8;
/// A word of a few lines that calls itself is unrolled, which spares its base case a call.
inline constexpr size_t unrolledWordWeight = 80;
/// Each further copy of such a word would double its size again.
inline constexpr ptrdiff_t selfCopies = 2;
/// A word that takes a block may be met again inside that block: once for each of three dimensions.
inline constexpr ptrdiff_t nestedCopies = 3;

// Copies of loops.

/// Rounds built one after another, through all enclosing loops: three by three.
inline constexpr uint64_t unrolledCopies = 9;
/// In all its rounds, an unrolled loop is no more than an inlined word.
inline constexpr size_t unrolledLoopWeight = hotWordWeight;
/// Each level of peeled or specialised loops doubles those inside it.
inline constexpr unsigned copiedLoopDepth = 3;
/// A copy for integers saves a test at each step of arithmetic, so it is worth a large body.
inline constexpr size_t integerLoopSize = 1500;
/// Peeling saves the tests of only one value, so it is worth less.
inline constexpr size_t peeledLoopSize = 400;
/// Each stage that proves unfit costs a trial. A line holds fewer.
inline constexpr size_t fusedStages = 8;
/// Checks for overflow in one fused stage, each with a loop that finishes the earlier stages, whose
/// own checks count too: enough for three stages of three checks.
inline constexpr unsigned overflowPreludes = 24;
/// The operands of one stage, with a few that are curried. It keeps the search linear.
inline constexpr size_t nodesBetweenStages = 8;
/// Steps in which a key is made, for two keys to be found alike: `{ x inc y }` takes two.
inline constexpr unsigned keyDepth = 4;

// Versions and calls.

/// A block gets exact versions until their weights add up to two of the largest inlined words.
inline constexpr size_t versionWeight = 2 * onlyCallWeight;
/// However large the block: enough for two arguments that may each be one of a few types.
inline constexpr size_t fewestVersions = 6;
/// However small the block, since each call searches them all.
inline constexpr size_t mostVersions = 40;
/// After those come a few for summarised types, and then one that takes anything.
inline constexpr size_t summarizedVersions = 4;
/// Versions being built inside one another. It bounds the compiler's own stack.
inline constexpr size_t buildDepth = 200;
/// More would be passed in memory by the processor anyway.
inline constexpr size_t arguments = 16;
/// Frames with no check of the call depth. The runtime leaves room for these beneath its limit.
inline constexpr unsigned uncheckedCalls = 8;

// The Flow, which every branch copies.

/// Room for several words' worth of arguments. A taller stack is data, and moves to memory.
inline constexpr size_t stackHeight = 96;
/// Several times the processor's registers: more would be spilled anyway.
inline constexpr size_t takenNames = 48;
/// A loop that has to put its names back does so in every round, so it gets as many again.
inline constexpr size_t takenNamesInLoop = 2 * takenNames;
/// In the REPL, the values on top that get exact types: all that most inputs use.
inline constexpr size_t typedExistingValues = 6;

// Passes.

/// The top level can be cut about once a line, which adds few blocks to a long script.
inline constexpr size_t boundarySpacing = 24;
/// A part of the top level that runs once: long enough that the calls between parts are nothing.
inline constexpr size_t coldPartSize = 1000;
/// Values passed from part to part: all that a Flow can hold, and a few more.
inline constexpr size_t carriedValues = stackHeight + takenNames + 16;
/// Each rewrite of these two outdates the analyses, so their cost is that many walks of a function.
inline constexpr unsigned vacatedItems = 64;
inline constexpr unsigned heldRows = 16;
/// A base case that is copied to each call: no more work than the call and the frame that it saves.
inline constexpr size_t baseCaseSize = 24;
inline constexpr unsigned baseCaseTests = 3;
/// Joins inside joins whose appends are merged, at one walk each.
inline constexpr unsigned mergedAppends = 4;
/// Early reads compare each use of a container with every other.
inline constexpr size_t comparedUses = 64;
/// Levels of nested cells that are taken apart, at one walk each. A tree's rotation has three.
inline constexpr unsigned cellGenerations = 5;
/// The latest cells whose memory a new one may take: more than a tree's rotation frees.
inline constexpr size_t reuseCandidates = 6;

/// How many locals, the latest first, a debugger is told of at each line. It keeps the code of a
/// long file with many locals from growing as their product, and is more than fit on a screen.
inline constexpr size_t shownLocals = 64;

} // namespace stacc::ir::budget
