#include "bytecode/jvm/lower.h"

#include <array>
#include <optional>

#include "bytecode/descriptor.h"
#include "bytecode/jvm/frame.h"
#include "bytecode/jvm/translate.h"
#include "program/operands.h"

namespace hindsight::bytecode::jvm {
namespace {

using program::Pc;

/// Follows the flow of control, and lays out the body. Until then, the target of a jump is a position in `Code`.
class MethodLowering {
 public:
  MethodLowering(const Code& code, const MethodContext& context, const ConstantPool& pool)
      : code_(code), context_(context), pool_(pool), frame_(code.local_count), steps_(code.instructions.size()) {}

  program::Body run() {
    count_entrances();
    flow_to(0);
    for (const program::Handler& handler : code_.handlers) open_handler(handler.target);
    while (!pending_.empty()) {
      const Pc start = pending_.back();
      pending_.pop_back();
      lower_block(start);
    }
    return assemble();
  }

 private:
  /// What is known of one instruction.
  struct Step {
    int entrances = 0;
    bool is_handler = false;
    /// Where the operands lie on arrival, if a block starts here and has been reached.
    std::optional<OperandStack> stack;
    /// Its part of the frame's operations.
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  void count_entrances() {
    ++steps_.front().entrances;
    for (Pc position = 0; position < steps_.size(); ++position) {
      const StackInstruction& instruction = code_.instructions[position];
      for (const Pc target : instruction.targets) ++steps_[target].entrances;
      if (falls_through(instruction.op) && position + 1 < steps_.size()) ++steps_[position + 1].entrances;
    }
    for (const program::Handler& handler : code_.handlers) steps_[handler.target].is_handler = true;
  }

  bool is_join(Pc position) const { return steps_[position].entrances > 1 || steps_[position].is_handler; }

  void open_handler(Pc position) {
    if (position == 0) throw InputError("a method starts with an exception handler");
    if (steps_[position].stack) return;
    steps_[position].stack = {{frame_.fresh()}};
    pending_.push_back(position);
  }

  /// Passes the stack to `target`, but for the `kept` operands on top. A join has registers of its own to receive it.
  void flow_to(Pc target, std::size_t kept = 0) {
    if (kept > frame_.stack.size()) throw InputError("the operand stack underflows");
    const std::size_t depth = frame_.stack.size() - kept;
    std::optional<OperandStack>& arriving = steps_[target].stack;
    if (!arriving) {
      arriving = frame_.stack;
      arriving->resize(depth);
      pending_.push_back(target);
      if (!is_join(target)) return;
      for (Operand& operand : *arriving) operand.holder = frame_.fresh();
    }
    if (arriving->size() != depth) throw InputError("paths meet with operand stacks of different depths");
    for (std::size_t i = 0; i < depth; ++i) frame_.assign((*arriving)[i].holder, frame_.stack[i].holder);
  }

  void lower_block(Pc position) {
    frame_.stack = *steps_[position].stack;
    for (bool goes_on = true; goes_on; ++position) {
      steps_[position].begin = frame_.operations.size();
      lower_instruction(position);
      goes_on = falls_through(code_.instructions[position].op) && fall_into(position + 1);
      steps_[position].end = frame_.operations.size();
    }
  }

  /// Whether the block goes on there.
  bool fall_into(Pc position) {
    if (position == steps_.size()) throw InputError("the code runs off its end");
    if (!is_join(position)) return true;
    flow_to(position);
    if (steps_[position].is_handler) frame_.emit(program::Goto{position});
    return false;
  }

  void lower_instruction(Pc position) {
    const StackInstruction& instruction = code_.instructions[position];
    if (is_conditional(instruction.op)) return lower_conditional(instruction);
    switch (instruction.op) {
      case Op::Goto: return jump(instruction.targets.front());
      case Op::Jsr: return lower_jsr(instruction, position + 1);
      case Op::Ret: return lower_ret(instruction);
      case Op::Tableswitch:
      case Op::Lookupswitch: return lower_switch(instruction.targets, instruction.keys);
      default: return translate(instruction, placement(position), context_, pool_, frame_);
    }
  }

  Placement placement(Pc position) const {
    const Pc next = position + 1;
    const bool is_stored = next < steps_.size() && !is_join(next) && is_store(code_.instructions[next].op);
    return {position, is_stored ? frame_.local(code_.instructions[next].operand) : program::Register()};
  }

  void jump(Pc target) {
    flow_to(target);
    frame_.emit(program::Goto{target});
  }

  void lower_conditional(const StackInstruction& instruction) {
    static constexpr std::array kComparisons{Comparison::Equal,          Comparison::NotEqual, Comparison::Less,
                                             Comparison::GreaterOrEqual, Comparison::Greater,  Comparison::LessOrEqual};
    const Op op = instruction.op;
    const bool has_right = within(op, Op::IfIcmpeq, Op::IfAcmpne);
    flow_to(instruction.targets.front(), has_right ? 2 : 1);
    const program::Register right = has_right ? frame_.pop() : program::Register();
    const int comparison = op >= Op::Ifnull ? op - Op::Ifnull : (op - Op::Ifeq) % 6;
    frame_.emit(program::Branch{kComparisons[comparison], frame_.pop(), right, instruction.targets.front()});
  }

  /// The first target is the default.
  void lower_switch(const std::vector<Pc>& targets, const std::vector<std::int32_t>& keys) {
    // Joins come first, since filling their registers can move the operands that other targets will look for.
    for (const bool joins : {true, false}) {
      for (const Pc target : targets) {
        if (is_join(target) == joins) flow_to(target, 1);
      }
    }
    program::Switch choice{frame_.pop()};
    for (std::size_t i = 0; i < keys.size(); ++i) choice.cases.push_back({keys[i], targets[i + 1]});
    frame_.emit(std::move(choice));
    frame_.emit(program::Goto{targets.front()});
  }

  /// A return address is a number, on which `ret` switches.
  void lower_jsr(const StackInstruction& instruction, Pc return_site) {
    const program::Register address = frame_.fresh();
    frame_.emit(program::Constant{address, std::int64_t{return_site}});
    frame_.push({address});
    jump(instruction.targets.front());
  }

  void lower_ret(const StackInstruction& instruction) {
    frame_.push({frame_.local(instruction.operand)});
    lower_switch(instruction.targets, {instruction.targets.begin() + 1, instruction.targets.end()});
  }

  std::vector<program::Register> parameters() const {
    std::vector<program::Register> registers;
    std::size_t local = 0;
    if (!context_.is_static) registers.push_back(frame_.local(local++));
    for (const Symbol type : context_.method.signature->parameters) {
      registers.push_back(frame_.local(local));
      local += is_wide(type) ? 2 : 1;
    }
    return registers;
  }

  program::Body assemble() {
    program::Body body{frame_.register_count, parameters()};
    std::vector<Pc> starts;
    body.code.reserve(frame_.operations.size());
    for (Pc position = 0; position < steps_.size(); ++position) {
      const Step& step = steps_[position];
      const std::uint32_t line = code_.instructions[position].line;
      starts.push_back(body.code.size());
      if (step.is_handler) body.code.push_back({program::Catch{step.stack->front().holder}, line});
      for (std::size_t i = step.begin; i < step.end; ++i) body.code.push_back({std::move(frame_.operations[i]), line});
    }
    starts.push_back(body.code.size());

    for (program::Instruction& instruction : body.code) {
      // A jump to a handler brings its own operand, so it steps over the `Catch`.
      for (Pc* target : program::jump_targets(instruction.operation)) {
        *target = starts[*target] + (steps_[*target].is_handler ? 1 : 0);
      }
    }
    for (const auto& [begin, end, type, target] : code_.handlers) {
      if (starts[begin] < starts[end]) body.handlers.push_back({starts[begin], starts[end], type, starts[target]});
    }
    for (const auto& [holder, name, begin, end] : code_.locals) {
      if (starts[begin] < starts[end]) body.locals.push_back({holder, name, starts[begin], starts[end]});
    }
    return body;
  }

  const Code& code_;
  const MethodContext& context_;
  const ConstantPool& pool_;
  Frame frame_;
  std::vector<Step> steps_;
  std::vector<Pc> pending_;
};

}  // namespace

program::Body lower_method(const Code& code, const MethodContext& context, const ConstantPool& pool) {
  return MethodLowering(code, context, pool).run();
}

}  // namespace hindsight::bytecode::jvm
