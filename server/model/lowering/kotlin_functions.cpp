#include "model/lowering/kotlin_functions.h"

#include <algorithm>

#include "program/lazy_class.h"

namespace hindsight::model {
namespace {

/// It only notes how many parameters the lambda has.
bool is_lambda_base_constructor(const program::Invoke& call) {
  return call.method.owner == "kotlin.jvm.internal.Lambda" && call.method.name == "<init>" && !call.arguments.empty();
}

bool is_lazy_factory(const program::Invoke& call) {
  const std::vector<Symbol>& parameters = call.method.signature->parameters;
  return call.method.name == "lazy" && call.method.owner.view().starts_with("kotlin.LazyKt") && !parameters.empty() &&
         parameters.back() == program::kLazyInitialiserType;
}

bool may_be_lowered(const program::Instruction& instruction) {
  const auto* call = std::get_if<program::Invoke>(&instruction.operation);
  return call != nullptr && (is_lambda_base_constructor(*call) || is_lazy_factory(*call));
}

/// The class for the field that `lazy` is stored in, if there is one.
Symbol lazy_class_for(Register lazy, const Code& code, const AppClasses& classes) {
  const Symbol serializable = classes.program().symbol("java.io.Serializable");
  for (const program::Instruction& instruction : code.body.code) {
    const auto* store = std::get_if<program::StoreField>(&instruction.operation);
    if (store == nullptr || store->from != lazy) continue;
    // To serialise an object, the framework does run the initialisers of its properties.
    if (store->object && classes.hierarchy().may_be_subtype(store->field.owner, serializable)) return {};
    const Symbol name = program::lazy_class_name(store->field.owner, store->field.name, classes.program());
    if (classes.contains(name)) return name;
  }
  return {};
}

}  // namespace

std::optional<Code> lower_kotlin_functions(const Code& code, const AppClasses& classes) {
  if (std::ranges::none_of(code.body.code, may_be_lowered)) return std::nullopt;
  const program::Program& program = classes.program();
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (!may_be_lowered(code.body.code[pc])) return out.emit(code[pc]);
    const auto& call = std::get<program::Invoke>(code[pc]);
    if (is_lambda_base_constructor(call)) {
      const program::MethodRef plain{program.symbol("java.lang.Object"), call.method.name,
                                     program.signature({}, call.method.signature->result)};
      return out.emit(program::Invoke{{}, program::Dispatch::Direct, plain, {call.arguments.front()}});
    }
    const Symbol type = lazy_class_for(call.to, code, classes);
    if (!type) return out.emit(call);
    const Register made = out.fresh();
    out.emit(program::New{made, type});
    out.emit(program::StoreField{made, program::lazy_initialiser_field(type, program), call.arguments.back()});
    out.emit(program::Move{call.to, made});
  });
}

}  // namespace hindsight::model
