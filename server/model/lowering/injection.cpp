#include "model/lowering/injection.h"

#include <algorithm>
#include <ranges>

#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

bool has_injecting_base(const program::Class& owner, const AppClasses& classes) {
  return std::ranges::any_of(classes.hierarchy().ancestry(owner.superclass).types, [](Symbol super) {
    const std::string_view name = super.view();
    return name.starts_with("dagger.android.") || name.substr(name.rfind('.') + 1).starts_with("Hilt_");
  });
}

/// Such a base class injects a fragment as it is attached, and any other component as it is created.
bool is_injecting_step(const program::Invoke& call, const program::Class& owner, const AppClasses& classes) {
  if (call.dispatch != program::Dispatch::Direct || !has_injecting_base(owner, classes)) return false;
  const std::string_view base = classes.framework_superclass(owner.name).view();
  const bool is_fragment = base.find("Fragment") != std::string_view::npos && !base.ends_with("Activity");
  return call.method.name == (is_fragment ? "onAttach" : "onCreate");
}

bool is_given_receiver(const program::Invoke& call, const Code& code) {
  const Definitions definitions(code.body);
  return std::ranges::any_of(call.arguments | std::views::drop(call.dispatch == program::Dispatch::Static ? 0 : 1),
                             [&](Register argument) {
                               const auto* cast = definitions.as<program::Cast>(argument, code.body);
                               return (cast != nullptr ? cast->from : argument) == code.body.parameters.front();
                             });
}

bool is_setter_of(const program::Method& method, const program::Field& field) {
  const std::vector<Symbol>& parameters = method.signature->parameters;
  return method.name.view().starts_with("set") && parameters.size() == 1 && parameters.front() == field.type;
}

/// Other annotations, such as `@Nullable` and `@BindView`, are on fields that the app or a view binder sets.
bool is_injected(const program::Field& field, const program::Class& owner, const AppClasses& classes) {
  if (!field.annotated || field.access.has(program::Access::Static) || program::is_primitive(field.type.view()))
    return false;
  const auto stores_it = [&](const program::Instruction& instruction) {
    const auto* store = std::get_if<program::StoreField>(&instruction.operation);
    return store != nullptr && store->field.name == field.name;
  };
  const auto assigns_it = [&](const program::Method& method) {
    return method.decode && !is_setter_of(method, field) && std::ranges::any_of(method.decode().code, stores_it);
  };
  const program::Class* binder = classes.find(classes.program().symbol(owner.name.str() + "_ViewBinding"));
  return std::ranges::none_of(owner.methods, assigns_it) &&
         (binder == nullptr || std::ranges::none_of(binder->methods, assigns_it));
}

/// The generated code may be the app's, and then has set the field to an object whose identity must not be lost.
void emit_injection(Register object, const program::FieldRef& field, Rewriter& out) {
  const Register present = out.fresh();
  const Register injected = out.fresh();
  out.emit(program::LoadField{present, object, field});
  out.emit_with_local_jumps(program::Branch{Comparison::NotEqual, present, {}, out.emitted() + 3});
  out.emit(program::Opaque{injected, field.type});
  out.emit(program::StoreField{object, field, injected});
}

}  // namespace

bool is_members_injector(const program::Class& candidate) {
  return candidate.name.view().ends_with("_MembersInjector");
}

std::optional<Code> lower_injection(const Code& code, const program::Class& owner, const program::Method& method,
                                    const AppClasses& classes) {
  if (method.access.has(program::Access::Static) || std::ranges::none_of(owner.fields, &program::Field::annotated))
    return std::nullopt;
  const auto injects = [&](const program::Operation& operation) {
    const auto* call = std::get_if<program::Invoke>(&operation);
    if (call == nullptr) return false;
    return call->method.name == "inject" ? is_given_receiver(*call, code) : is_injecting_step(*call, owner, classes);
  };
  if (std::ranges::none_of(code.body.code, injects, &program::Instruction::operation)) return std::nullopt;
  std::vector<program::FieldRef> fields;
  for (const program::Field& field : owner.fields) {
    if (is_injected(field, owner, classes)) fields.push_back({owner.name, field.name, field.type});
  }
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    out.emit(code[pc]);
    if (!injects(code[pc])) return;
    for (const program::FieldRef& field : fields) emit_injection(code.body.parameters.front(), field, out);
  });
}

}  // namespace hindsight::model
