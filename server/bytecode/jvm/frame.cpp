#include "bytecode/jvm/frame.h"

#include <fmt/format.h>

#include "support/error.h"

namespace hindsight::bytecode::jvm {
namespace {

// Far above what compilers produce. Each jump copies the stack, so these bound what a crafted method can cost.
constexpr std::size_t kMaxStackDepth = 1024;
constexpr std::size_t kMaxOperations = 1 << 20;

}  // namespace

program::Register Frame::local(std::size_t index) const {
  if (index >= local_count_) throw InputError(fmt::format("local {} is used, but there are {}", index, local_count_));
  return program::Register(index);
}

void Frame::emit(program::Operation operation) {
  if (operations.size() == kMaxOperations) throw InputError("the method is too large to lower");
  operations.push_back(std::move(operation));
}

void Frame::push(Operand operand) {
  if (stack.size() == kMaxStackDepth) throw InputError("the operand stack is too deep");
  stack.push_back(operand);
}

std::vector<program::Register> Frame::pop(std::size_t count) {
  std::vector<program::Register> holders;
  for (const Operand& operand : pop_operands(count)) holders.push_back(operand.holder);
  return holders;
}

OperandStack Frame::pop_operands(std::size_t count) {
  if (count > stack.size()) throw InputError("the operand stack underflows");
  OperandStack top(stack.end() - static_cast<std::ptrdiff_t>(count), stack.end());
  stack.resize(stack.size() - count);
  return top;
}

OperandStack Frame::pop_words(std::size_t words) {
  OperandStack top;
  std::size_t taken = 0;
  while (taken < words) {
    top.insert(top.begin(), pop_operands(1).front());
    taken += top.front().wide ? 2 : 1;
  }
  if (taken != words) throw InputError("an instruction splits a long or a double");
  return top;
}

void Frame::vacate(program::Register target) {
  program::Register copy;
  for (Operand& operand : stack) {
    if (operand.holder != target) continue;
    if (!copy) {
      copy = fresh();
      emit(program::Move{copy, target});
    }
    operand.holder = copy;
  }
}

void Frame::assign(program::Register target, program::Register value) {
  if (target == value) return;
  vacate(target);
  emit(program::Move{target, value});
}

}  // namespace hindsight::bytecode::jvm
