#include "model/analysis/dispatch.h"

#include <algorithm>

#include "model/lowering/initialisation.h"
#include "support/hash.h"

namespace hindsight::model {

std::size_t Dispatcher::KeyHash::operator()(const Key& key) const {
  const std::hash<Symbol> hash;
  return mix(mix(hash(key.type), hash(key.name) << 16U), std::hash<const void*>{}(key.signature));
}

Dispatcher::Dispatcher(const Model& model) : model_(model) {
  for (const Procedure& procedure : model.procedures) app_method_names_.insert(procedure.source->name);
  for (const program::Class* owner : model.classes.all()) {
    if (model.foreign_types.contains(owner->name)) foreign_classes_.push_back(owner->name);
  }
}

bool Dispatcher::is_fixed(const program::Invoke& call) const {
  return call.dispatch != program::Dispatch::Virtual || !app_method_names_.contains(call.method.name);
}

Dispatcher::Targets Dispatcher::fixed_targets(const program::Invoke& call) const {
  const program::MethodRef& method = call.method;
  if (method.name == kInitialiseMethod) return {{model_.initialisations.at(method.owner)}};
  if (call.dispatch == program::Dispatch::Virtual || !model_.classes.contains(method.owner)) return {.framework = true};
  auto found = model_.hierarchy.resolve(method);
  if (found && found.owner->name != method.owner && found.owner->access.has(program::Access::Interface)) {
    found = model_.hierarchy.dispatch(method.owner, method);
  }
  return targets_of(method.owner, method, found);
}

const Dispatcher::Targets& Dispatcher::on_class(Symbol type, const program::MethodRef& method) {
  const auto [entry, is_new] = known_.try_emplace({type, method.owner, method.name, method.signature});
  if (is_new && model_.hierarchy.may_be_subtype(type, method.owner)) {
    entry->second = model_.classes.contains(type) ? targets_of(type, method, model_.hierarchy.dispatch(type, method))
                                                  : Targets{.framework = true};
  }
  return entry->second;
}

Dispatcher::Targets Dispatcher::on_foreign(const program::MethodRef& method) {
  Targets all{.framework = !model_.classes.contains(method.owner)};
  for (const Symbol type : foreign_classes_) {
    if (!model_.hierarchy.is_subtype(type, method.owner)) continue;
    const Targets& some = on_class(type, method);
    all.framework = all.framework || some.framework;
    for (const MethodId callee : some.methods) {
      if (std::ranges::find(all.methods, callee) == all.methods.end()) all.methods.push_back(callee);
    }
  }
  return all;
}

Dispatcher::Targets Dispatcher::targets_of(Symbol type, const program::MethodRef& method,
                                           program::Declared<program::Method> found) const {
  const auto has_app_code = [&](auto declared) { return model_.classes.owns(declared) && declared.member->decode; };
  if (has_app_code(found)) return {{model_.declared.at(found.member)}};
  Targets targets{.framework = true};
  // The index cannot tell an override from an overload, so it may wrongly hide a default method.
  if (!found || found.owner->origin == program::Origin::Index) {
    const auto inherited = model_.hierarchy.default_method(type, method);
    if (has_app_code(inherited)) targets.methods.push_back(model_.declared.at(inherited.member));
  }
  return targets;
}

}  // namespace hindsight::model
