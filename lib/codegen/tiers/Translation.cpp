#include "lib/codegen/tiers/Translation.h"

#include "lib/codegen/Stages.h"
#include "lib/codegen/tiers/PieceLowering.h"
#include "lib/codegen/tiers/Points.h"
#include "lib/ir/Hash.h"

namespace stacc::codegen {

struct Translation::Parts {
  Parts(const ast::Program &program, ast::BlockId main, const Options &given)
      : program(program), options(given), owner(specialize(program, main, given, {})),
        plan(planTiers(source)), image(source) {
    // The image is loaded before most of the code exists.
    for (const ir::Function &function : source.functions)
      function.forEachInstruction(
          [&](const ir::Instruction &instruction, const auto &) { image.site(instruction.site); });
  }

  const ast::Program &program;
  const Options options;
  const std::shared_ptr<const ir::Module> owner;
  const ir::Module &source = *owner;
  const Plan plan;
  ImageBuilder image;
};

Translation::Translation(const ast::Program &program, ast::BlockId main, const Options &options)
    : parts(std::make_unique<Parts>(program, main, options)) {}

Translation::~Translation() = default;

const Plan &Translation::plan() const { return parts->plan; }

Compiled Translation::data() const {
  Compiled compiled;
  compiled.image = finishImage(parts->image, parts->program, parts->options);
  compiled.constantCount = parts->image.constantCount();
  compiled.boundNames = parts->source.boundNames;
  return compiled;
}

uint64_t Translation::fingerprint() const {
  uint64_t hash = 0;
  const auto add = [&](auto... numbers) { ((hash = ir::mix(hash, numbers)), ...); };
  for (const ir::Function &function : parts->source.functions) {
    const auto addValue = [&](ir::ValueId id) {
      const ir::Instruction &value = function[id];
      add(id, static_cast<uint64_t>(value.op), value.imm, value.site,
          value.type ? value.type->deepKinds : 0);
    };
    for (const ir::BasicBlock &block : function.basicBlocks) {
      std::ranges::for_each(block.parameters, addValue);
      for (const ir::ValueId id : block.body) {
        addValue(id);
        std::ranges::for_each(function[id].operands, addValue);
      }
    }
  }
  return hash;
}

std::string_view Translation::nameOf(PointId point) const {
  return parts->source.functions[plan().points[point].function].name;
}

std::vector<PointId> Translation::calleesOf(PointId point) const {
  return codegen::calleesOf(parts->source, plan().points[point]);
}

std::function<std::string()> Translation::lower(Tier tier, std::span<const PointId> points,
                                                std::span<const PointId> copies) {
  auto lowered = std::make_shared<Lowered>(parts->options, Urgency::WhileRunning);
  {
    ModuleLowering lowering(parts->program, parts->source, parts->options, parts->image,
                            lowered->module);
    PieceLowering(lowering, plan(), tier).run(points, copies);
  }
  lowered->finishLowering(parts->source, tier == Tier::Optimized);
  return [lowered] {
    lowered->optimize();
    return lowered->generate(Output::Object);
  };
}

} // namespace stacc::codegen
