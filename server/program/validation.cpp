#include "program/validation.h"

#include "support/error.h"
#include "support/overloaded.h"

namespace hindsight::program {
namespace {

class Validator {
 public:
  explicit Validator(const Body& body) : body_(body) {}

  void run() const {
    expect(!body_.code.empty(), "it has no instructions");
    for (const Register parameter : body_.parameters) required(parameter);
    for (const Instruction& instruction : body_.code) check_operands(instruction.operation);
    expect(!falls_through(body_.code.back().operation), "it runs past its last instruction");
    for (const LocalName& local : body_.locals) {
      required(local.holder);
      range(local.begin, local.end);
    }
    check_handlers();
  }

 private:
  static void expect(bool holds, const char* fault) {
    if (!holds) throw InputError(std::string("malformed code: ") + fault);
  }
  static bool falls_through(const Operation& operation) {
    return !std::holds_alternative<Goto>(operation) && !std::holds_alternative<Return>(operation) &&
           !std::holds_alternative<Throw>(operation);
  }

  template <class... Registers>
  void required(Registers... registers) const {
    expect(((registers.index < body_.register_count) && ...), "a register is out of range");
  }
  void optional(Register candidate) const {
    if (candidate) required(candidate);
  }
  void target(Pc pc) const { expect(pc < body_.code.size(), "a jump leaves the method"); }
  void range(Pc begin, Pc end) const { expect(begin <= end && end <= body_.code.size(), "a range leaves the method"); }

  void check_call(const Invoke& call) const {
    optional(call.to);
    for (const Register argument : call.arguments) required(argument);
    const std::size_t receivers = call.dispatch == Dispatch::Static ? 0 : 1;
    expect(call.arguments.size() == receivers + call.method.signature->parameters.size(),
           "a call has the wrong number of arguments");
    expect(!call.to || call.method.signature->result != "void", "it uses the result of a void method");
  }

  void check_operands(const Operation& operation) const {
    match(
        operation, [](const Nop&) {}, [&](const Invoke& op) { check_call(op); },
        [&](const Move& op) { required(op.to, op.from); }, [&](const Cast& op) { required(op.to, op.from); },
        [&](const InstanceOf& op) { required(op.to, op.from); },
        [&](const NewArray& op) { required(op.to, op.length); }, [&](const FillArray& op) { required(op.array); },
        [&](const ArrayLength& op) { required(op.to, op.array); },
        [&](const LoadElement& op) { required(op.to, op.array, op.index); },
        [&](const StoreElement& op) { required(op.array, op.index, op.from); },
        [&](const NullCheck& op) { required(op.object); }, [&](const MonitorExit& op) { required(op.monitor); },
        [&](const Throw& op) { required(op.exception); }, [&](const Return& op) { optional(op.value); },
        [&](const Goto& op) { target(op.target); },
        [&](const Arithmetic& op) {
          required(op.to, op.left);
          optional(op.right);
        },
        [&](const LoadField& op) {
          required(op.to);
          optional(op.object);
        },
        [&](const StoreField& op) {
          required(op.from);
          optional(op.object);
        },
        [&](const Branch& op) {
          required(op.left);
          optional(op.right);
          target(op.target);
        },
        [&](const Switch& op) {
          required(op.on);
          for (const Switch::Case& option : op.cases) target(option.target);
        },
        [&](const auto& only_defines) { required(only_defines.to); });
  }

  void check_handlers() const {
    for (const Handler& handler : body_.handlers) {
      range(handler.begin, handler.end);
      target(handler.target);
    }
    expect(!std::holds_alternative<Catch>(body_.code.front().operation), "it takes an exception on entry");
  }

  const Body& body_;
};

}  // namespace

void validate(const Body& body) { Validator(body).run(); }

}  // namespace hindsight::program
