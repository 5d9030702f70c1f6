#include "bytecode/jvm/translate.h"

#include <array>
#include <bit>

#include "bytecode/descriptor.h"
#include "bytecode/jvm/runtime_helpers.h"

namespace hindsight::bytecode::jvm {
namespace {

using program::Register;

/// In the order in which runs of opcodes go through them.
constexpr std::array<std::string_view, 4> kNumericTypes{"int", "long", "float", "double"};

class Translator {
 public:
  Translator(const StackInstruction& instruction, Placement placement, const MethodContext& context,
             const ConstantPool& pool, Frame& frame)
      : instruction_(instruction),
        op_(instruction.op),
        placement_(placement),
        context_(context),
        pool_(pool),
        frame_(frame) {}

  void run() {
    if (op_ == Op::Nop) return;
    if (op_ <= Op::Sipush) return immediate();
    if (op_ == Op::Ldc) return pooled_constant();
    if (op_ <= Op::Sastore) return load_or_store();
    if (op_ <= Op::Swap) return shuffle();
    if (op_ <= Op::Iinc) return arithmetic();
    if (op_ <= Op::I2s) return conversion();
    if (op_ <= Op::Dcmpg) return comparison();
    if (op_ <= Op::Return) return frame_.emit(program::Return{op_ == Op::Return ? Register() : frame_.pop()});
    if (op_ <= Op::Putfield) return field_access();
    if (op_ <= Op::Invokeinterface) return call();
    if (op_ == Op::Invokedynamic) return dynamic_call();
    object_operation();
  }

 private:
  Symbol symbol(std::string_view text) const { return pool_.program().symbol(text); }

  /// Pushes the register that the result goes to. The operands must have been popped.
  Register result(bool wide = false) {
    if (placement_.destination) frame_.vacate(placement_.destination);
    const Register to = placement_.destination ? placement_.destination : frame_.fresh();
    frame_.push({to, wide});
    return to;
  }
  Register result_of_type(Symbol type) { return type == "void" ? Register() : result(is_wide(type)); }

  template <class Operation>
  void produce(Operation operation, bool wide = false) {
    operation.to = result(wide);
    frame_.emit(std::move(operation));
  }
  void opaque(std::size_t operands, Symbol type, bool may_throw = false) {
    frame_.pop(operands);
    produce(program::Opaque{{}, type, may_throw}, is_wide(type));
  }
  void number(std::int64_t value, bool wide = false) { produce(program::Constant{{}, value}, wide); }
  void binary(Operator op) {
    const std::vector<Register> operands = frame_.pop(2);
    produce(program::Arithmetic{{}, op, operands[0], operands[1]});
  }
  void with_literal(Operator op, std::int32_t literal) {
    produce(program::Arithmetic{{}, op, frame_.pop(), {}, literal});
  }

  void immediate() {
    if (op_ == Op::AconstNull) return number(0);
    if (op_ <= Op::Iconst5) return number(op_ - Op::Iconst0);
    if (op_ <= Op::Lconst1) return number(op_ - Op::Lconst0, true);
    if (op_ <= Op::Fconst2) return number(std::bit_cast<std::int32_t>(static_cast<float>(op_ - Op::Fconst0)));
    if (op_ <= Op::Dconst1) return number(std::bit_cast<std::int64_t>(static_cast<double>(op_ - Op::Dconst0)), true);
    number(instruction_.operand);
  }

  void pooled_constant() {
    const BootstrapArgument value = pool_.loadable(instruction_.operand);
    const Symbol type = pool_.loadable_type(instruction_.operand);
    if (!std::holds_alternative<program::Literal>(value)) return opaque(0, type);
    produce(program::Constant{{}, std::get<program::Literal>(value)}, is_wide(type));
  }

  void load_or_store() {
    if (op_ <= Op::Aload)
      return frame_.push({frame_.local(instruction_.operand), op_ == Op::Lload || op_ == Op::Dload});
    if (is_store(op_)) return frame_.assign(frame_.local(instruction_.operand), frame_.pop());
    if (op_ <= Op::Saload) {
      const std::vector<Register> operands = frame_.pop(2);
      return produce(program::LoadElement{{}, operands[0], operands[1]}, op_ == Op::Laload || op_ == Op::Daload);
    }
    const std::vector<Register> operands = frame_.pop(3);
    frame_.emit(program::StoreElement{operands[0], operands[1], operands[2]});
  }

  void shuffle() {
    const auto push_all = [&](const OperandStack& operands) {
      for (const Operand& operand : operands) frame_.push(operand);
    };
    if (op_ <= Op::Pop2) {
      frame_.pop_words(1 + (op_ - Op::Pop));
      return;
    }
    // The six forms of `dup` copy one or two words, and put the copy under none, one or two more.
    const bool is_swap = op_ == Op::Swap;
    const OperandStack top = frame_.pop_words(is_swap ? 1 : 1 + (op_ - Op::Dup) / 3);
    const OperandStack under = frame_.pop_words(is_swap ? 1 : (op_ - Op::Dup) % 3);
    push_all(top);
    push_all(under);
    if (!is_swap) push_all(top);
  }

  void arithmetic() {
    static constexpr std::array kNumeric{Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Divide,
                                         Operator::Remainder};
    static constexpr std::array kBitwise{Operator::ShiftLeft, Operator::ShiftRight, Operator::ShiftRightUnsigned,
                                         Operator::And,       Operator::Or,         Operator::Xor};
    if (op_ == Op::Iinc) {
      const Register counter = frame_.local(instruction_.operand);
      frame_.vacate(counter);
      return frame_.emit(program::Arithmetic{counter, Operator::Add, counter, {}, instruction_.extra});
    }
    if (op_ == Op::Ineg) return with_literal(Operator::Multiply, -1);
    if (within(op_, Op::Ineg, Op::Dneg)) return opaque(1, symbol(kNumericTypes[op_ - Op::Ineg]));

    const bool is_numeric = op_ <= Op::Drem;
    const Operator op = is_numeric ? kNumeric[(op_ - Op::Iadd) / 4] : kBitwise[(op_ - Op::Ishl) / 2];
    const std::string_view type = kNumericTypes[is_numeric ? (op_ - Op::Iadd) % 4 : (op_ - Op::Ishl) % 2];
    if (type == "int") return binary(op);
    opaque(2, symbol(type), type == "long" && (op == Operator::Divide || op == Operator::Remainder));
  }

  void conversion() {
    if (op_ == Op::I2l) return frame_.push({frame_.pop(), true});
    if (op_ == Op::I2c) return with_literal(Operator::And, 0xffff);
    if (op_ <= Op::D2f) {
      // Each numeric type is converted to each of the three others, in order.
      const int from = (op_ - Op::I2l) / 3;
      const int other = (op_ - Op::I2l) % 3;
      return opaque(1, symbol(kNumericTypes[other < from ? other : other + 1]));
    }
    const int dropped_bits = op_ == Op::I2b ? 24 : 16;
    with_literal(Operator::ShiftLeft, dropped_bits);
    with_literal(Operator::ShiftRight, dropped_bits);
  }

  void comparison() { op_ == Op::Lcmp ? binary(Operator::Compare) : opaque(2, symbol("int")); }

  void field_access() {
    const program::FieldRef field = pool_.field(instruction_.operand);
    const auto pop_object = [&] { return op_ >= Op::Getfield ? frame_.pop() : Register(); };
    if (op_ == Op::Getstatic || op_ == Op::Getfield) {
      return produce(program::LoadField{{}, pop_object(), field}, is_wide(field.type));
    }
    const Register value = frame_.pop();
    frame_.emit(program::StoreField{pop_object(), field, value});
  }

  void call() {
    program::MethodRef method = pool_.method(instruction_.operand);
    if (op_ == Op::Invokestatic) return invoke(program::Dispatch::Static, method);
    if (op_ != Op::Invokespecial) return invoke(program::Dispatch::Virtual, method);

    // A `super` call is looked up from the direct superclass, whichever ancestor it names.
    const bool is_super = method.name != "<init>" && method.owner != context_.method.owner &&
                          pool_.tag(instruction_.operand) == ConstantPool::Tag::Method;
    if (is_super && context_.superclass) method.owner = context_.superclass;
    invoke(program::Dispatch::Direct, method);
  }

  void invoke(program::Dispatch dispatch, const program::MethodRef& method) {
    const std::size_t receivers = dispatch == program::Dispatch::Static ? 0 : 1;
    std::vector<Register> arguments = frame_.pop(receivers + method.signature->parameters.size());
    frame_.emit(program::Invoke{result_of_type(method.signature->result), dispatch, method, std::move(arguments)});
  }

  void dynamic_call() {
    const CallSite site = pool_.call_site(instruction_.operand);
    const auto made = context_.call_site_classes.find(placement_.position);
    const Symbol made_class = made != context_.call_site_classes.end() ? made->second : Symbol();
    if (needs_runtime_helper(site)) return invoke(program::Dispatch::Static, {made_class, site.name, site.signature});

    std::vector<Register> arguments = frame_.pop(site.signature->parameters.size());
    const Register to = result_of_type(site.signature->result);
    for (program::Operation& operation :
         lower_call_site(site, made_class, to, std::move(arguments), frame_.register_count, pool_.program())) {
      frame_.emit(std::move(operation));
    }
  }

  void object_operation() {
    const auto type = [&] { return pool_.class_type(instruction_.operand); };
    switch (op_) {
      case Op::New: return produce(program::New{{}, type()});
      case Op::Newarray: return produce(program::NewArray{{}, primitive_array(), frame_.pop()});
      case Op::Anewarray: return produce(program::NewArray{{}, symbol(type().str() + "[]"), frame_.pop()});
      case Op::Multianewarray:
        if (instruction_.extra == 0) throw InputError("an array has no dimensions");
        return produce(program::NewArray{{}, type(), frame_.pop(instruction_.extra).front(), instruction_.extra});
      case Op::Arraylength: return produce(program::ArrayLength{{}, frame_.pop()});
      case Op::Checkcast: return produce(program::Cast{{}, frame_.pop(), type()});
      case Op::Instanceof: return produce(program::InstanceOf{{}, frame_.pop(), type()});
      case Op::Athrow: return frame_.emit(program::Throw{frame_.pop()});
      case Op::Monitorenter: return frame_.emit(program::NullCheck{frame_.pop(), program::NullCheck::Reason::Monitor});
      default:  // monitorexit
        return frame_.emit(program::MonitorExit{frame_.pop()});
    }
  }

  Symbol primitive_array() const {
    static constexpr std::array<std::string_view, 8> kTypes{"boolean[]", "char[]",  "float[]", "double[]",
                                                            "byte[]",    "short[]", "int[]",   "long[]"};
    constexpr std::size_t kFirstCode = 4;
    const std::size_t index = instruction_.operand - kFirstCode;
    if (index >= kTypes.size()) throw InputError("`newarray` names no primitive type");
    return symbol(kTypes[index]);
  }

  const StackInstruction& instruction_;
  Op op_;
  Placement placement_;
  const MethodContext& context_;
  const ConstantPool& pool_;
  Frame& frame_;
};

}  // namespace

void translate(const StackInstruction& instruction, Placement placement, const MethodContext& context,
               const ConstantPool& pool, Frame& frame) {
  Translator(instruction, placement, context, pool, frame).run();
}

}  // namespace hindsight::bytecode::jvm
