#include "spec/declarations.h"

namespace hindsight::spec {

logic::Declarations declarations_in(const Catalog& catalog, const program::Boundary& boundary) {
  using Overloads = std::vector<logic::Declarations::Overload>;
  const auto overloads = [&](const std::string& type, const std::string& name) -> std::optional<Overloads> {
    const program::Class* owner = catalog.find(type);
    if (owner == nullptr) return std::nullopt;
    Overloads found;
    if (boundary.is_app_code(*owner)) return found;
    for (const program::Method& method : owner->methods) {
      if (method.name.view() != name) continue;
      logic::Declarations::Overload& overload = found.emplace_back();
      for (const Symbol parameter : method.signature->parameters) overload.push_back(program::dotted(parameter.view()));
    }
    return found;
  };
  return {overloads, [&](const std::string& type) { return catalog.ancestry(type); }};
}

}  // namespace hindsight::spec
