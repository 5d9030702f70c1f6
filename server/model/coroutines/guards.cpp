#include "model/coroutines/guards.h"

#include <algorithm>

#include "logic/traversal.h"
#include "model/coroutines/state_machines.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

/// As in `job?.cancel()`.
bool is_cancelled_later(const Model& model, const Procedure& procedure, Register job) {
  return std::ranges::any_of(procedure.body().code, [&](const program::Instruction& instruction) {
    const auto* call = std::get_if<program::Invoke>(&instruction.operation);
    const program::Class* owner = call != nullptr && call->method.name.view().starts_with("cancel")
                                      ? model.classes.find(call->method.owner)
                                      : nullptr;
    return owner != nullptr && coroutines::is_generated(*owner) && std::ranges::count(call->arguments, job) > 0;
  });
}

bool steers_coroutine(const Model& model, MethodId method, Register tested) {
  if (!tested) return false;
  const Procedure& procedure = model.procedures[method];
  const bool is_generated = coroutines::is_generated(*procedure.owner);
  if (const auto* test = procedure.definition<program::InstanceOf>(tested)) {
    const program::Class* type = model.classes.find(test->type);
    return type != nullptr && coroutines::is_frame_class(*type);
  }
  if (procedure.definition<program::LoadField>(tested) != nullptr) {
    const Field& field = model.fields[model.link<FieldId>({method, *procedure.definitions.only(tested)})];
    if (field.name == "<failed>" || (field.name == "label" && field.synthetic)) return true;
    if (is_generated) return field.name == "isCancelled" && !field.writes.empty();
  }
  if (!is_generated) return is_cancelled_later(model, procedure, tested);
  // Few proofs need to know that another thread's work is done, and that fact makes them search for interference.
  const auto* call = procedure.definition<program::Invoke>(tested);
  return call != nullptr && call->method.name != coroutines::kMayBeDone.name;
}

}  // namespace

std::set<Point> find_coroutine_guards(const System& system) {
  const Model& model = system.model();
  std::set<Point> guards;
  if (model.app->program.find(model.app->program.symbol(coroutines::kTask)) == nullptr) return guards;
  for (const MethodId method : model.procedures.ids()) {
    const Procedure& procedure = model.procedures[method];
    if (!procedure.reachable || !procedure.owner->source_file.view().ends_with(".kt") ||
        !system.threads().of(method).main)
      continue;
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      const bool steers = match(
          procedure.code[pc],
          [&](const program::Branch& op) {
            return steers_coroutine(model, method, op.left) || steers_coroutine(model, method, op.right);
          },
          [&](const program::Switch& op) { return steers_coroutine(model, method, op.on); },
          [](const auto&) { return false; });
      if (steers) guards.insert({method, pc});
    }
  }
  return guards;
}

std::vector<RuleId> coroutine_rules(const System& system) {
  std::vector<RuleId> found;
  for (const RuleId id : system.rules().ids()) {
    const logic::Rule& rule = system.rules()[id];
    if (std::ranges::count(logic::receiver_types(rule.target, rule), coroutines::kRuntime) > 0) found.push_back(id);
  }
  return found;
}

}  // namespace hindsight::model
