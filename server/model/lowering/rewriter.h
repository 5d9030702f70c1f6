#pragma once

#include <vector>

#include "model/lowering/instructions.h"

namespace hindsight::model {

/// A body on its way from the decoder to the model.
struct Code {
  program::Body body;
  /// For each instruction, the one of the decoded body that it stands for.
  std::vector<Pc> origins;

  Code() = default;
  explicit Code(program::Body decoded);

  const program::Operation& operator[](Pc pc) const { return body.code[pc].operation; }
  Pc size() const { return static_cast<Pc>(body.code.size()); }
};

/// Replaces each instruction of a body by any number of others, and mends jumps and handlers.
class Rewriter {
 public:
  explicit Rewriter(const Code& source);

  /// What is emitted next stands for this instruction. Call it for each in turn.
  void replace(Pc pc);
  /// Its jump targets are instructions of the source.
  void emit(program::Operation operation);
  /// Its jump targets count from the first instruction emitted since `replace`.
  void emit_with_local_jumps(program::Operation operation);
  /// How many instructions have been emitted since `replace`.
  Pc emitted() const { return result_.size() - starts_.back(); }
  /// The first of `count` new registers.
  Register fresh(std::uint32_t count = 1);

  Code finish() &&;

 private:
  const Code& source_;
  Code result_;
  std::vector<Pc> starts_;
  std::vector<bool> has_local_jumps_;
};

/// `replacement(pc, rewriter)` emits what stands for the instruction.
template <class Replacement>
Code rewrite(const Code& source, const Replacement& replacement) {
  Rewriter rewriter(source);
  for (Pc pc = 0; pc < source.size(); ++pc) {
    rewriter.replace(pc);
    replacement(pc, rewriter);
  }
  return std::move(rewriter).finish();
}

}  // namespace hindsight::model
