#include "model/analysis/sharing.h"

#include "model/analysis/construction.h"
#include "model/lowering/control_flow.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

bool is_initialising(const Model& model, const Field& field, Point write) {
  const Procedure& procedure = model.procedures[write.method];
  const auto* store = std::get_if<program::StoreField>(&model.operation(write));
  if (store == nullptr || field.open) return false;
  if (field.is_final || procedure.role != Procedure::Role::Declared) return true;
  if (field.is_static) return procedure.source->name == "<clinit>" && procedure.owner->name == field.owner;
  if (procedure.definition<program::New>(store->object) != nullptr && field.name.view().starts_with('<')) return true;
  if (procedure.source->name != logic::kConstructor || store->object != procedure.body().parameters.front())
    return false;
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    if (publishes(procedure.code[pc], store->object) && reachable_from(procedure.body(), pc, Edges::All)[write.pc])
      return false;
  }
  return true;
}

/// What the framework holds or a static field leads to.
BitSet shared_sites(const Model& model) {
  BitSet shared = model.held;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Field& field : model.fields) {
      for (const Point write : field.writes) {
        const Table<Register, RegisterInfo>& registers = model.procedures[write.method].registers;
        const Register from = match(
            model.operation(write), [](const program::StoreField& op) { return op.from; },
            [](const program::StoreElement& op) { return op.from; }, [](const auto&) { return Register(); });
        if (!from || registers[from].domain.sites == nullptr) continue;
        const Register object = dereferenced_by(model.operation(write));
        const Domain bases = object ? registers[object].domain : Domain();
        if (!object || bases.foreign || (bases.sites != nullptr && bases.sites->intersects(shared)))
          grew = shared.insert_all(*registers[from].domain.sites) || grew;
      }
    }
  }
  return shared;
}

}  // namespace

void find_sharing(Model& model) {
  model.shared = shared_sites(model);
  for (Field& field : model.fields) {
    // A flag such as that of a class's initialisation is read before it is set.
    field.is_constant = !field.open && !(field.is_static && field.name.view().starts_with('<'));
    for (const Point write : field.writes) {
      if (is_initialising(model, field, write)) {
        model.initialising.insert(write);
      } else {
        field.is_constant = false;
      }
    }
  }
}

}  // namespace hindsight::model
