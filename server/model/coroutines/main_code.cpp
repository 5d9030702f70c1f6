#include "model/coroutines/main_code.h"

#include <unordered_set>

#include "model/coroutines/state_machines.h"

namespace hindsight::model::coroutines {

MainCode::Key MainCode::key_of(const program::MethodRef& method) {
  return {method.name == logic::kConstructor ? method.owner.view() : "", method.name.view(), method.signature};
}

void MainCode::add_calls(const program::Class& owner, const program::Method& method, const program::Body& body) {
  for (const program::Instruction& instruction : body.code) {
    if (const auto* call = std::get_if<program::Invoke>(&instruction.operation))
      callers_[key_of(call->method)].push_back({&owner, &method});
  }
}

bool MainCode::may_start_elsewhere(Member declared) const {
  const program::Method& method = *declared.member;
  if (is_frame_class(*declared.owner) || method.annotated || method.name == "<clinit>" ||
      std::ranges::count(method.signature->parameters, classes_.program().symbol(kContinuation)) > 0) {
    return true;
  }
  if (method.access.has(program::Access::Static) || method.access.has(program::Access::Private) ||
      method.name == logic::kConstructor) {
    return false;
  }
  const program::Hierarchy::Ancestry& ancestry = classes_.hierarchy().ancestry(declared.owner->name);
  for (const Symbol super : ancestry.types) {
    const program::Class* framework = classes_.contains(super) ? nullptr : classes_.program().find(super);
    if (framework != nullptr && std::ranges::count(framework->methods, method.name, &program::Method::name) > 0)
      return !conventions_.is_uncaught(logic::MessageKind::Callback, {super, method.name, method.signature});
  }
  return ancestry.missing_class || ancestry.missing_interface;
}

bool MainCode::contains(const program::Class& owner, const program::Method& method) const {
  std::unordered_set<const program::Method*> seen{&method};
  for (std::vector<Member> pending{{&owner, &method}}; !pending.empty();) {
    const Member next = pending.back();
    pending.pop_back();
    if (may_start_elsewhere(next)) return false;
    const auto found = callers_.find(key_of({next.owner->name, next.member->name, next.member->signature}));
    if (found == callers_.end()) continue;
    for (const Member caller : found->second) {
      if (seen.insert(caller.member).second) pending.push_back(caller);
    }
  }
  return true;
}

}  // namespace hindsight::model::coroutines
