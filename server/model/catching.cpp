#include "model/catching.h"

#include <map>

namespace hindsight::model {
namespace {

/// The handler's own code, which normal control flow does not reach, has a `throw`.
bool may_rethrow(const Procedure& procedure, Pc handler) {
  const std::vector<bool> normal = reachable_from(procedure.body(), 0, Edges::Normal);
  const std::vector<bool> handling = reachable_from(procedure.body(), handler, Edges::Normal);
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    if (handling[pc] && !normal[pc] && std::holds_alternative<program::Throw>(procedure.code[pc])) return true;
  }
  return false;
}

bool may_return(const Procedure& procedure, Pc from) {
  const std::vector<bool> later = reachable_from(procedure.body(), from, Edges::All);
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    if (later[pc] && std::holds_alternative<program::Return>(procedure.code[pc])) return true;
  }
  return false;
}

bool is_swallowed_within(const System& system, const Procedure& procedure, Pc pc, TypeId exception, int depth) {
  const std::vector<program::Handler>& handlers = procedure.body().handlers;
  for (std::size_t i = 0; i < handlers.size(); ++i) {
    if (pc < handlers[i].begin || pc >= handlers[i].end) continue;
    if (handlers[i].type && !system.vocabulary().is_subtype(exception, procedure.caught[i])) continue;
    if (handlers[i].type) return !may_rethrow(procedure, handlers[i].target);
    // A `finally` or `synchronized` block passes the same exception on, to the handlers around its `throw`.
    const std::vector<bool> handling = reachable_from(procedure.body(), handlers[i].target, Edges::Normal);
    for (Pc later = 0; later < procedure.code.size(); ++later) {
      if (!handling[later] || !std::holds_alternative<program::Throw>(procedure.code[later])) continue;
      if (depth == 0 || !is_swallowed_within(system, procedure, later, exception, depth - 1)) return false;
    }
    return true;
  }
  return false;
}

}  // namespace

TypeId failure_type(const System& system, const Assertion& assertion) {
  switch (assertion.failure) {
    case Assertion::Failure::CallThrows: return system.thrown_by(assertion.rule);
    case Assertion::Failure::AssertFails: return system.model().exceptions.assertion;
    case Assertion::Failure::NullDereference: break;
  }
  const auto* check = std::get_if<program::NullCheck>(&system.model().operation(assertion.point));
  using Reason = program::NullCheck::Reason;
  const bool throws_its_own =
      check != nullptr && (check->reason == Reason::Lateinit || check->reason == Reason::Demanded);
  return throws_its_own ? system.model().exceptions.runtime : system.model().exceptions.null_pointer;
}

TypeId escaping_type(const System& system, const Assertion& assertion) {
  const Model& model = system.model();
  std::unordered_set<MethodId> seen{assertion.point.method};
  for (std::vector<MethodId> pending{assertion.point.method}; !pending.empty();) {
    const Procedure& procedure = model.procedures[pending.back()];
    pending.pop_back();
    if (procedure.role == Procedure::Role::Initialisation) return model.exceptions.any;
    for (const CallId call : procedure.callers) {
      if (seen.insert(model.calls[call].point.method).second) pending.push_back(model.calls[call].point.method);
    }
  }
  return failure_type(system, assertion);
}

void find_recovering_calls(Model& model) {
  for (const MethodId method : model.procedures.ids()) {
    const Procedure& procedure = model.procedures[method];
    if (!procedure.reachable || procedure.body().handlers.empty()) continue;
    std::map<Pc, bool> returns;
    for (const CallId id : model.calls_in(method)) {
      bool recovers = false;
      for_each_handler(procedure.body(), model.calls[id].point.pc, [&](const program::Handler& handler) {
        const auto [known, is_new] = returns.try_emplace(handler.target);
        if (is_new) known->second = may_return(procedure, handler.target);
        recovers = recovers || known->second;
      });
      if (recovers) model.recovering_calls.push_back(id);
    }
  }
}

bool is_swallowed(const System& system, Point point, TypeId exception) {
  constexpr int kMaxNestedFinallyBlocks = 3;
  return is_swallowed_within(system, system.model().procedures[point.method], point.pc, exception,
                             kMaxNestedFinallyBlocks);
}

}  // namespace hindsight::model
