#include "model/analysis/callbacks.h"

#include <algorithm>

namespace hindsight::model {
namespace {

using program::Access;

bool is_overridable(const program::Method& method) {
  return (method.access.bits & (Access::Static | Access::Private)) == 0 && !method.name.view().starts_with('<');
}

/// A generic override is entered through its bridge, although a look at names and counts finds both.
bool is_behind_bridge(const Model& model, const program::Class& owner, const program::Method& method) {
  const auto calls_method = [&](const program::Instruction& instruction) {
    const auto* call = std::get_if<program::Invoke>(&instruction.operation);
    return call != nullptr && call->method.name == method.name && call->method.signature == method.signature;
  };
  return std::ranges::any_of(model.hierarchy.ancestry(owner.name).types, [&](Symbol super) {
    const program::Class* holder = model.classes.find(super);
    return holder != nullptr && std::ranges::any_of(holder->methods, [&](const program::Method& bridge) {
             return bridge.name == method.name && bridge.signature != method.signature && bridge.decode &&
                    bridge.access.has(Access::Bridge) &&
                    std::ranges::any_of(model.procedures[model.declared.at(&bridge)].body().code, calls_method);
           });
  });
}

/// The index lacks the callbacks of later versions of the framework. They show as an `on...` method that the app never
/// calls.
bool is_newer_than_index(const Model& model, const program::Hierarchy::Ancestry& ancestry,
                         const program::Method& method) {
  return method.name.view().starts_with("on") && !model.called_names.contains(method.name) &&
         std::ranges::any_of(ancestry.types, [&](Symbol super) {
           const program::Class* known = model.app->program.find(super);
           return known != nullptr && known->origin == program::Origin::Index && !super.view().starts_with("java.");
         });
}

/// Without the app's resources, that is any public method that nothing calls.
bool is_named_by_layout(const Model& model, Symbol type, const program::Method& method) {
  return std::ranges::count(model.app->layouts.click_handlers, method.name.view()) > 0 ||
         (!model.app->manifest && method.access.has(Access::Public) && !model.called_names.contains(method.name) &&
          !method.annotated && model.conventions.has_reflective_methods(type) &&
          !model.hierarchy.ancestry(type).missing_class && !model.hierarchy.ancestry(type).missing_interface);
}

/// Libraries look for their annotations in supertypes too.
bool has_annotation(const Model& model, Symbol type, const program::Method& method) {
  const auto is_annotated_twin = [&](const program::Method& other) {
    return other.annotated && other.name == method.name && other.signature == method.signature;
  };
  return std::ranges::any_of(model.hierarchy.ancestry(type).types, [&](Symbol super) {
    const program::Class* owner = model.classes.find(super);
    return owner != nullptr && std::ranges::any_of(owner->methods, is_annotated_twin);
  });
}

std::optional<Override> as_callback(const Model& model, Symbol type, const program::Class& owner,
                                    const program::Method& method) {
  const program::Hierarchy::Ancestry& ancestry = model.hierarchy.ancestry(type);
  const MethodId id = model.declared.at(&method);
  const auto may_override_inexactly = [&] {
    return (method.access.bits & (Access::Public | Access::Protected)) != 0 && !is_behind_bridge(model, owner, method);
  };
  for (const Symbol super : ancestry.types) {
    const program::Class* framework = model.classes.contains(super) ? nullptr : model.app->program.find(super);
    if (framework == nullptr) continue;
    const bool declared = std::ranges::any_of(framework->methods, [&](const program::Method& candidate) {
      return declares(*framework, candidate, method.name, method.signature) && is_overridable(candidate);
    });
    if (declared && (framework->origin != program::Origin::Index || may_override_inexactly()))
      return Override{id, super};
  }
  if (const Symbol alias = model.conventions.reflective_name(method); alias && is_named_by_layout(model, type, method))
    return Override{id, method.signature->parameters[0], alias};
  const bool unseen = is_newer_than_index(model, ancestry, method) || ancestry.missing_class ||
                      (ancestry.missing_interface && method.access.has(Access::Public));
  return has_annotation(model, type, method) || (unseen && may_override_inexactly()) ? std::optional(Override{id})
                                                                                     : std::nullopt;
}

}  // namespace

std::vector<Override> callbacks_of(const Model& model, Symbol type) {
  std::vector<Override> found;
  for (const Symbol super : model.hierarchy.ancestry(type).types) {
    const program::Class* owner = model.classes.find(super);
    if (owner == nullptr) continue;
    for (const program::Method& method : owner->methods) {
      if (!method.decode || method.access.has(Access::Static) || method.name == logic::kConstructor) continue;
      if (method.access.has(Access::Private)) {
        if (method.annotated) found.push_back({model.declared.at(&method)});
        continue;
      }
      const std::optional<Override> callback = as_callback(model, type, *owner, method);
      if (!callback) continue;
      const program::MethodRef named{super, method.name, method.signature};
      const auto chosen = model.hierarchy.dispatch(type, named);
      if (chosen.member == &method ||
          (!model.classes.owns(chosen) && model.hierarchy.default_method(type, named).member == &method)) {
        found.push_back(*callback);
      }
    }
  }
  return found;
}

}  // namespace hindsight::model
