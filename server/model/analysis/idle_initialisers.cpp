#include "model/analysis/idle_initialisers.h"

#include <algorithm>

namespace hindsight::model {
namespace {

/// By the app's calls, and apart from the initialisers of other classes.
BitSet methods_run_by(const Model& model, MethodId initialiser) {
  BitSet methods;
  for (std::vector<MethodId> pending{initialiser}; !pending.empty();) {
    const MethodId method = pending.back();
    pending.pop_back();
    if (!methods.insert(method.index)) continue;
    for (const CallId call : model.calls_in(method)) {
      for (const Call::Target& target : model.calls[call].targets) {
        if (model.procedures[target.callee].role != Procedure::Role::Initialisation) pending.push_back(target.callee);
      }
    }
  }
  return methods;
}

}  // namespace

void forget_idle_initialisers(Model& model) {
  std::unordered_map<Symbol, BitSet> extents;
  for (Field& field : model.fields) {
    if (!field.initialised) continue;
    const auto [extent, is_new] = extents.try_emplace(field.owner);
    if (is_new) extent->second = methods_run_by(model, model.initialisations.at(field.owner));
    const BitSet& methods = extent->second;
    if (std::ranges::none_of(field.writes, [&](Point write) { return methods.contains(write.method.index); }))
      field.initialised = {};
  }
}

}  // namespace hindsight::model
