#include "workspace/live/rebuild/names.h"

#include "support/hash.h"

namespace hindsight::workspace::live {
namespace {

Digest name_of_procedure(const model::Procedure& procedure) {
  const program::Method& source = *procedure.source;
  Digest name = mix(mix(static_cast<Digest>(procedure.role), procedure.owner->name.view()), source.name.view());
  for (const Symbol parameter : source.signature->parameters) name = mix(name, parameter.view());
  return mix(name, source.signature->result.view());
}

}  // namespace

template <class SomeId>
void NameTable<SomeId>::add(Digest name) {
  while (!ids_.try_emplace(name, names_.size()).second) name = mix(name, 1);
  names_.add(name);
}

Names::Names(const model::Model& model) {
  for (const model::Procedure& procedure : model.procedures) methods.add(name_of_procedure(procedure));
  for (const model::Field& field : model.fields) {
    fields.add(mix(mix(mix(field.is_static ? 1 : 0, field.owner.view()), field.name.view()), field.type.view()));
  }
  for (const model::SiteId id : model.sites.ids()) {
    const model::Site& site = model.sites[id];
    sites.add(mix(methods[site.point.method], site.type.view()));
    const bool is_plain = !model.classes.contains(site.type) && !site.type.view().ends_with("[]");
    if (is_plain && model.held.contains(id.index)) plain_sites.insert(id.index);
  }
}

}  // namespace hindsight::workspace::live
