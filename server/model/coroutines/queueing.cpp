#include "model/coroutines/queueing.h"

#include "model/coroutines/protocol.h"

namespace hindsight::model {

BitSet find_impossible_queueing(const System& system) {
  const Model& model = system.model();
  std::vector<MethodId> coroutine_steps;
  for (const Entry& entry : model.entries) {
    if (entry.declared_by == coroutines::kTask) coroutine_steps.push_back(entry.method);
  }
  BitSet impossible;
  if (coroutine_steps.empty()) return impossible;
  const std::vector<bool> in_coroutine = system.nesting().methods_under(std::move(coroutine_steps), true);
  for (const CallId id : model.calls.ids()) {
    const program::MethodRef& called = model.invoke(model.calls[id]).method;
    if (called.owner == coroutines::kRuntime && called.name == coroutines::kQueue &&
        !in_coroutine[model.calls[id].point.method.index])
      impossible.insert(id.index);
  }
  return impossible;
}

}  // namespace hindsight::model
