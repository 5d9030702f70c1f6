#include "workspace/live/rebuild/names.h"

#include <unordered_set>

#include "support/hash.h"

namespace hindsight::workspace::live {

std::string unnumbered(std::string_view name) {
  std::string kept;
  for (const char letter : name) {
    const bool follows_mark = kept.ends_with('$') || kept.ends_with('-') || kept.ends_with('#') ||
                              (kept.ends_with("Lambda") && kept.find('$') != std::string::npos);
    if (letter < '0' || letter > '9' || !follows_mark) kept += letter;
  }
  return kept;
}

template <class SomeId>
void NameTable<SomeId>::add(Digest name) {
  while (!ids_.try_emplace(name, names_.size()).second) name = mix(name, 1);
  names_.add(name);
}

Names::Names(const model::Model& model) {
  name_numbered_classes(model);
  for (const model::Procedure& procedure : model.procedures) methods.add(of(procedure));
  for (const model::Field& field : model.fields) {
    fields.add(mix(mix(mix(field.is_static ? 1 : 0, of(field.owner)), field.name.view()), of(field.type)));
  }
  for (const model::SiteId id : model.sites.ids()) {
    const model::Site& site = model.sites[id];
    sites.add(mix(methods[site.point.method], of(site.type)));
    const bool is_plain = !model.classes.contains(site.type) && !site.type.view().ends_with("[]");
    if (is_plain && model.held.contains(id.index)) plain_sites.insert(id.index);
  }
}

void Names::name_numbered_classes(const model::Model& model) {
  std::unordered_set<Digest> taken;
  for (const model::Site& site : model.sites) {
    const std::string stem = unnumbered(site.type.view());
    const program::Class* made = model.classes.find(site.type);
    if (made == nullptr || stem == site.type.view() || numbered_classes_.contains(site.type)) continue;
    const Symbol maker = model.procedures[site.point.method].source->name;
    Digest name = mix(mix(mix(0, stem), unnumbered(maker.view())), unnumbered(made->superclass.view()));
    for (const Symbol implemented : made->interfaces) name = mix(name, implemented.view());
    while (!taken.insert(name).second) name = mix(name, 1);
    numbered_classes_.emplace(site.type, name);
  }
}

Digest Names::of(Symbol symbol) const {
  const auto numbered = numbered_classes_.find(symbol);
  return numbered != numbered_classes_.end() ? numbered->second : std::hash<std::string_view>{}(symbol.view());
}

Digest Names::of(const model::Procedure& procedure) const {
  const program::Method& source = *procedure.source;
  Digest name =
      mix(mix(static_cast<Digest>(procedure.role), of(procedure.owner->name)), unnumbered(source.name.view()));
  for (const Symbol parameter : source.signature->parameters) name = mix(name, of(parameter));
  return mix(name, of(source.signature->result));
}

}  // namespace hindsight::workspace::live
