#include "interpreter.h"

#include <stdexcept>
#include <utility>

namespace hindsight::jvm_tests {

class Interpreter::Activation {
 public:
  Activation(Interpreter& machine, program::Body body, const std::vector<Value>& arguments)
      : machine_(machine), body_(std::move(body)), registers_(body_.register_count) {
    for (std::size_t i = 0; i < arguments.size(); ++i) set(body_.parameters.at(i), arguments[i]);
  }

  Value run() {
    while (!result_) {
      const program::Pc here = next_++;
      try {
        std::visit([&](const auto& operation) { this->step(operation); }, body_.code.at(here).operation);
      } catch (const Thrown& thrown) {
        if (!handle(thrown.exception, here)) throw;
      }
    }
    return *result_;
  }

 private:
  Value get(program::Register from) const { return registers_.at(from.index).value(); }
  Value get_or(program::Register from, Value otherwise) const { return from ? get(from) : otherwise; }
  void set(program::Register to, Value value) { registers_.at(to.index) = value; }
  Value& field(program::Register object, const program::FieldRef& name) {
    return machine_.object(get(object)).fields[name.name.str()];
  }

  bool handle(Value exception, program::Pc at) {
    for (const auto& [begin, end, type, target] : body_.handlers) {
      if (at < begin || at >= end || (type && !machine_.is_instance(exception, type))) continue;
      caught_ = exception;
      next_ = target;
      return true;
    }
    return false;
  }

  void step(const program::Constant& op) { set(op.to, std::get<std::int64_t>(op.value)); }
  void step(const program::Move& op) { set(op.to, get(op.from)); }
  void step(const program::Arithmetic& op) {
    const std::optional<Value> value = evaluate(op.op, get(op.left), get_or(op.right, op.literal));
    if (!value) machine_.raise("java.lang.ArithmeticException");
    set(op.to, *value);
  }
  void step(const program::New& op) { set(op.to, machine_.allocate(op.type)); }
  void step(const program::NewArray& op) { set(op.to, machine_.allocate(op.type, get(op.length), op.dimensions)); }
  void step(const program::ArrayLength& op) { set(op.to, std::ssize(machine_.object(get(op.array)).elements)); }
  void step(const program::LoadElement& op) { set(op.to, machine_.element(get(op.array), get(op.index))); }
  void step(const program::StoreElement& op) { machine_.element(get(op.array), get(op.index)) = get(op.from); }
  void step(const program::LoadField& op) { set(op.to, field(op.object, op.field)); }
  void step(const program::StoreField& op) { field(op.object, op.field) = get(op.from); }
  void step(const program::Cast& op) {
    const Value value = get(op.from);
    if (value != 0 && !machine_.is_instance(value, op.type)) machine_.raise("java.lang.ClassCastException");
    set(op.to, value);
  }
  void step(const program::InstanceOf& op) { set(op.to, machine_.is_instance(get(op.from), op.type) ? 1 : 0); }
  void step(const program::Invoke& op) {
    std::vector<Value> arguments(op.arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = get(op.arguments[i]);
    const Value value = machine_.call(op, arguments);
    if (op.to) set(op.to, value);
  }
  void step(const program::NullCheck& op) { machine_.object(get(op.object)); }
  void step(const program::MonitorExit& /*op*/) {}
  void step(const program::Branch& op) {
    if (holds(op.comparison, get(op.left), get_or(op.right, 0))) next_ = op.target;
  }
  void step(const program::Goto& op) { next_ = op.target; }
  void step(const program::Switch& op) {
    for (const auto& [value, target] : op.cases) {
      if (value == get(op.on)) next_ = target;
    }
  }
  void step(const program::Return& op) { result_ = get_or(op.value, 0); }
  void step(const program::Throw& op) { throw Thrown{get(op.exception)}; }
  void step(const program::Catch& op) { set(op.to, std::exchange(caught_, std::nullopt).value()); }
  void step(const auto& /*other*/) { throw std::logic_error("the IR does not give this operation a value"); }

  Interpreter& machine_;
  program::Body body_;
  std::vector<std::optional<Value>> registers_;
  program::Pc next_ = 0;
  std::optional<Value> caught_;
  std::optional<Value> result_;
};

std::string Interpreter::outcome(const program::Method& method, const std::vector<Value>& arguments) {
  try {
    return std::to_string(run(method, arguments));
  } catch (const Thrown& thrown) {
    return object(thrown.exception).type.str();
  }
}

Interpreter::Value Interpreter::run(const program::Method& method, const std::vector<Value>& arguments) {
  return Activation(*this, method.decode(), arguments).run();
}

Interpreter::Value Interpreter::call(const program::Invoke& invoke, const std::vector<Value>& arguments) {
  const auto target = invoke.dispatch == program::Dispatch::Virtual
                          ? hierarchy_.dispatch(object(arguments.front()).type, invoke.method)
                          : hierarchy_.resolve(invoke.method);
  return target && target.member->decode ? run(*target.member, arguments) : call_framework(invoke.method, arguments);
}

Interpreter::Value Interpreter::call_framework(const program::MethodRef& method, const std::vector<Value>& arguments) {
  if (method.name == "intValue") return object(arguments.front()).fields.at("value");
  if (method.name == "valueOf") {
    const Value box = allocate(method.owner);
    object(box).fields["value"] = arguments.front();
    return box;
  }
  if (method.name != "<init>" && method.name != "requireNonNull") throw std::logic_error("no " + method.name.str());
  object(arguments.front());
  return arguments.front();
}

Interpreter::Value Interpreter::allocate(Symbol type, Value length, int dimensions) {
  std::vector<Value> elements(length);
  if (dimensions > 1) {
    for (Value& row : elements) row = allocate(type);
  }
  heap_.push_back({type, {}, std::move(elements)});
  return std::ssize(heap_);
}

Interpreter::Object& Interpreter::object(Value reference) {
  if (reference == 0) raise("java.lang.NullPointerException");
  return heap_.at(reference - 1);
}

Interpreter::Value& Interpreter::element(Value array, Value index) {
  std::vector<Value>& elements = object(array).elements;
  if (index < 0 || index >= std::ssize(elements)) raise("java.lang.ArrayIndexOutOfBoundsException");
  return elements[index];
}

bool Interpreter::is_instance(Value reference, Symbol type) {
  return reference != 0 && hierarchy_.is_subtype(object(reference).type, type);
}

void Interpreter::raise(std::string_view exception) { throw Thrown{allocate(hierarchy_.program().symbol(exception))}; }

}  // namespace hindsight::jvm_tests
