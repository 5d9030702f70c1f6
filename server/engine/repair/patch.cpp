#include "engine/repair/patch.h"

#include <algorithm>

#include "logic/traversal.h"
#include "model/lowering/rewriter.h"
#include "program/operands.h"
#include "support/overloaded.h"

namespace hindsight::engine {
namespace {

Symbol type_of_slot(const model::System& system, const logic::Argument& slot, const logic::Rule& rule) {
  const auto named = [&](const std::string& name) { return system.vocabulary().binary_name(name); };
  return match(
      slot, [&](bool) { return named("boolean"); }, [&](std::int64_t) { return named("int"); },
      [&](logic::RuleVariableId variable) {
        const logic::TypeNames& types = rule.variables[variable].type;
        return named(types.empty() ? "java.lang.Object" : types.front());
      },
      [&](const auto&) { return named("java.lang.Object"); });
}

/// That of the method's declaration if the input has one, and otherwise what the pattern tells.
const program::Signature* signature_for(const model::System& system, const logic::MessagePattern& pattern,
                                        const logic::Rule& rule, Symbol receiver) {
  const model::Model& model = system.model();
  std::vector<Symbol> parameters;
  for (const logic::Argument& argument : pattern.arguments) parameters.push_back(type_of_slot(system, argument, rule));
  const auto fits = [&](Symbol declared, Symbol given) {
    return model.hierarchy.is_subtype(given, declared) ||
           (given == "java.lang.Object" && !program::is_primitive(declared.view()));
  };
  for (const Symbol type : model.hierarchy.ancestry(receiver).types) {
    const program::Class* owner = model.app->program.find(type);
    if (owner == nullptr || owner->origin == program::Origin::Index) continue;
    for (const program::Method& method : owner->methods) {
      if (method.name == pattern.method && std::ranges::equal(method.signature->parameters, parameters, fits))
        return method.signature;
    }
  }
  const Symbol result =
      pattern.result ? type_of_slot(system, *pattern.result, rule) : model.app->program.symbol("void");
  return model.app->program.signature(std::move(parameters), result);
}

}  // namespace

Register Patch::load(const Access& access) {
  Register object = access.local ? access.local->holder : Register();
  if (access.parameter) {
    Register& parameter = body_.parameters[*access.parameter];
    if (std::ranges::count(copies_, parameter, &program::Move::from) == 0) {
      copies_.push_back({parameter, fresh()});
      parameter = copies_.back().from;
    }
    object = parameter;
  }
  for (const program::FieldRef& field : access.fields) {
    const Register to = fresh();
    emit(program::LoadField{to, std::exchange(object, to), field});
  }
  return object;
}

Register Patch::constant(std::int64_t number) {
  const Register to = fresh();
  emit(program::Constant{to, number});
  return to;
}

Register Patch::call(const logic::MessagePattern& pattern, const logic::Rule& rule, Symbol type,
                     std::vector<Register> operands) {
  const program::MethodRef method{type, system_.model().app->program.symbol(pattern.method),
                                  signature_for(system_, pattern, rule, type)};
  const Register to = pattern.result ? fresh() : Register();
  emit(program::Invoke{to, program::Dispatch::Virtual, method, std::move(operands)});
  return to;
}

program::Body Patch::insert_before(const std::vector<Pc>& places) && {
  const model::Code source(std::move(body_));
  const auto replace = [&](Pc pc, model::Rewriter& out) {
    if (pc == 0) std::ranges::for_each(copies_, [&](const program::Move& copy) { out.emit(copy); });
    if (std::ranges::count(places, pc) > 0) {
      const Pc start = out.emitted();
      for (program::Operation operation : added_) {
        for (Pc* target : program::jump_targets(operation)) *target += start;
        out.emit_with_local_jumps(std::move(operation));
      }
    }
    out.emit(source[pc]);
  };
  return model::rewrite(source, replace).body;
}

bool is_written(const model::Model& model, const model::Procedure& procedure) {
  return procedure.role == model::Procedure::Role::Declared && procedure.source->decode &&
         model.app->program.find(procedure.owner->name) == procedure.owner;
}

program::Class with_body(const model::Procedure& procedure, program::Body body) {
  program::Class changed = *procedure.owner;
  changed.methods[procedure.source - procedure.owner->methods.data()].decode = [body = std::move(body)] {
    return body;
  };
  return changed;
}

std::shared_ptr<const program::App> patched(const program::App& app, const std::vector<program::Class>& classes) {
  // NOLINTNEXTLINE(modernize-make-shared): a program cannot move.
  const std::shared_ptr<program::App> copy(new program::App{program::Program(&app.program), app.manifest, app.layouts});
  for (const program::Class& original : app.program.classes()) {
    const auto changed = std::ranges::find(classes, original.name, &program::Class::name);
    copy->program.add_class(changed != classes.end() ? *changed : original);
  }
  return copy;
}

}  // namespace hindsight::engine
