#include "model/lowering/initialisation.h"

#include <algorithm>

#include "support/overloaded.h"

namespace hindsight::model {
namespace {

using program::Access;

program::Invoke static_call(Symbol owner, const char* name, const program::Program& program) {
  return {.dispatch = program::Dispatch::Static,
          .method = {owner, program.symbol(name), program.signature({}, program.symbol("void"))}};
}

bool has_default_method(const program::Class& owner) {
  return std::ranges::any_of(
      owner.methods, [](const program::Method& method) { return method.decode && !method.access.has(Access::Static); });
}

/// The app classes with a static initialiser that are initialised along with `type`, in the order in which they run.
std::vector<Symbol> initialised_with(Symbol type, const AppClasses& classes) {
  std::vector<Symbol> found;
  const program::Class* own = classes.find(type);
  if (own == nullptr) return found;
  for (const Symbol super : classes.hierarchy().ancestry(type).types) {
    const program::Class* candidate = classes.find(super);
    if (candidate == nullptr || static_initialiser(*candidate) == nullptr) continue;
    const bool inherited = !own->access.has(Access::Interface) &&
                           (!candidate->access.has(Access::Interface) || has_default_method(*candidate));
    if (super == type || inherited) found.insert(found.begin(), super);
  }
  return found;
}

/// The class that the instruction needs initialised, if any.
Symbol class_used_by(const program::Operation& operation, const AppClasses& classes) {
  const auto owner_of = [&](const auto& member) {
    if (!classes.contains(member.owner)) return Symbol();
    const auto declared = classes.hierarchy().resolve(member);
    return declared ? declared.owner->name : Symbol();
  };
  return match(
      operation, [](const program::New& op) { return op.type; },
      [&](const program::LoadField& op) { return op.object ? Symbol() : owner_of(op.field); },
      [&](const program::StoreField& op) { return op.object ? Symbol() : owner_of(op.field); },
      [&](const program::Invoke& op) {
        return op.dispatch == program::Dispatch::Static ? owner_of(op.method) : Symbol();
      },
      [](const auto&) { return Symbol(); });
}

}  // namespace

Code add_initialisation_calls(Code code, const program::Class* owner, const AppClasses& classes) {
  const std::vector<Symbol> started = owner != nullptr ? initialised_with(owner->name, classes) : std::vector<Symbol>();
  std::vector<std::vector<Symbol>> needed(code.size());
  bool any = false;
  for (Pc pc = 0; pc < code.size(); ++pc) {
    const Symbol used = class_used_by(code[pc], classes);
    if (!used) continue;
    needed[pc] = initialised_with(used, classes);
    // A class's own procedure sees to its supertypes.
    if (!needed[pc].empty() && needed[pc].back() == used) needed[pc] = {used};
    std::erase_if(needed[pc], [&](Symbol type) { return std::ranges::find(started, type) != started.end(); });
    any = any || !needed[pc].empty();
  }
  if (!any) return code;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    for (const Symbol type : needed[pc]) out.emit(static_call(type, kInitialiseMethod, classes.program()));
    out.emit(code[pc]);
  });
}

Code initialisation_code(const program::Class& owner, const AppClasses& classes) {
  const program::Program& program = classes.program();
  const auto flag = [&](const char* name) {
    return program::FieldRef{owner.name, program.symbol(name), program.symbol("boolean")};
  };
  program::Body body;
  const auto fresh = [&] { return Register(body.register_count++); };
  const auto emit = [&](program::Operation operation) {
    body.code.push_back({std::move(operation)});
    return static_cast<Pc>(body.code.size() - 1);
  };
  const auto set = [&](const char* name) {
    const Register truth = fresh();
    const Pc first = emit(program::Constant{truth, 1});
    emit(program::StoreField{{}, flag(name), truth});
    return first;
  };
  const auto jump_if_set = [&](const char* name) {
    const Register value = fresh();
    emit(program::LoadField{value, {}, flag(name)});
    return emit(program::Branch{Comparison::NotEqual, value});
  };
  const auto land = [&](Pc jump) {
    std::get<program::Branch>(body.code[jump].operation).target = static_cast<Pc>(body.code.size());
  };

  const Pc if_started = jump_if_set(kInitialisedField);
  set(kInitialisedField);
  const auto first_call = static_cast<Pc>(body.code.size());
  for (const Symbol type : initialised_with(owner.name, classes))
    emit(static_call(type, type == owner.name ? "<clinit>" : kInitialiseMethod, program));
  const Pc done = emit(program::Return{});
  land(if_started);
  const Pc if_failed = jump_if_set(kFailedField);
  emit(program::Return{});
  body.handlers.push_back({first_call, done, {}, set(kFailedField)});
  land(if_failed);
  const Register error = fresh();
  emit(program::Opaque{error, program.symbol("java.lang.Error")});
  emit(program::Throw{error});
  return Code(std::move(body));
}

Code construction_code(const program::Class& owner, const program::Method& constructor, const AppClasses& classes,
                       bool is_single) {
  const Register object(0);
  program::Invoke call{.dispatch = program::Dispatch::Direct,
                       .method = {owner.name, constructor.name, constructor.signature},
                       .arguments = {object}};
  program::Body body{.register_count = 1};
  while (body.parameters.size() < constructor.signature->parameters.size()) {
    body.parameters.emplace_back(body.register_count++);
    call.arguments.push_back(body.parameters.back());
  }
  const program::Program& program = classes.program();
  if (is_single) {
    const program::FieldRef flag{owner.name, program.symbol(kConstructedField), program.symbol("boolean")};
    const Register made(body.register_count++);
    const Register truth(body.register_count++);
    // A second construction spins on the test, and so never happens.
    body.code = {{program::LoadField{made, {}, flag}},
                 {program::Branch{Comparison::NotEqual, made, {}, kOnceOnlyTest}},
                 {program::Constant{truth, 1}},
                 {program::StoreField{{}, flag, truth}}};
  }
  body.code.insert(body.code.end(), {{program::New{object, owner.name}}, {std::move(call)}, {program::Return{object}}});
  return add_initialisation_calls(Code(std::move(body)), nullptr, classes);
}

}  // namespace hindsight::model
