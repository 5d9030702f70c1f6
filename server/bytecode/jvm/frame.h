#pragma once

#include <cstdint>
#include <vector>

#include "program/ir.h"

namespace hindsight::bytecode::jvm {

/// A value on the operand stack, as the register that holds it. A `long` or a `double` is wide, and fills two words.
struct Operand {
  program::Register holder;
  bool wide = false;
};
using OperandStack = std::vector<Operand>;

/// The locals and the operand stack while a method is lowered, and the operations written so far.
///
/// Local `n` is register `n`, and every other value gets a fresh register. Loading a local or shuffling the stack
/// writes no operation: several operands may name one register, and get a copy only if it is about to be overwritten.
/// Misuse of the stack or of a local throws `InputError`.
class Frame {
 public:
  explicit Frame(std::uint32_t local_count) : register_count(local_count), local_count_(local_count) {}

  program::Register local(std::size_t index) const;
  program::Register fresh() { return program::Register(register_count++); }
  void emit(program::Operation operation);

  void push(Operand operand);
  program::Register pop() { return pop_operands(1).front().holder; }
  /// The deepest first.
  std::vector<program::Register> pop(std::size_t count);
  OperandStack pop_operands(std::size_t count);
  OperandStack pop_words(std::size_t words);

  /// Call it before writing `target`: the operands that it holds move to a fresh register.
  void vacate(program::Register target);
  void assign(program::Register target, program::Register value);

  OperandStack stack;
  std::vector<program::Operation> operations;
  std::uint32_t register_count;

 private:
  std::uint32_t local_count_;
};

}  // namespace hindsight::bytecode::jvm
