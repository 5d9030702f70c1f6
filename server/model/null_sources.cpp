#include "model/null_sources.h"

#include <algorithm>

#include "model/naming.h"

namespace hindsight::model {
namespace {

/// The store gives a field its first value.
bool initialises(const Model& model, Point store, const Field& field) {
  const Procedure& procedure = model.procedures[store.method];
  if (field.is_static) return procedure.source->name == "<clinit>" && procedure.owner->name == field.owner;
  return procedure.source->name == logic::kConstructor &&
         std::get<program::StoreField>(model.operation(store)).object == procedure.body().parameters.front();
}

}  // namespace

NullSources::NullSources(const System& system) : model_(system.model()), flow_(*model_.value_flow) {
  const std::vector<bool> nulled = nulled_fields();
  for (const FieldId id : model_.fields.ids()) {
    const Field& field = model_.fields[id];
    if (field.open || field.synthetic || !field.owner || program::is_primitive(field.type.view())) continue;
    Spread& spread = nulled[id.index] ? null_fields_ : other_fields_;
    spread.seeds.push_back(flow_.place(id));
    spread.sources.push_back({nulled[id.index] ? kNullField : kUnsetField, source_name(field)});
  }
  for (const Call& call : model_.calls) {
    if (!call.is_callin || !system.mentions(call.form.name)) continue;
    const program::Invoke& op = model_.invoke(call);
    const std::vector<RuleId> rules = system.null_result_rules(call);
    if (rules.empty() || !op.to) continue;
    null_results_.seeds.push_back(flow_.place(call.point.method, op.to));
    null_results_.sources.push_back({system.rules()[rules.front()].name, op.method.name.str() + "()", rules.front()});
  }
  const auto is_capture = [&](FieldId field) { return model_.fields[field].synthetic; };
  null_fields_.nearest = flow_.spread(null_fields_.seeds, is_capture);
  other_fields_.nearest = flow_.spread(other_fields_.seeds, is_capture);
  null_results_.nearest = flow_.spread(null_results_.seeds, [](FieldId) { return true; });
}

/// The fields into which app code can store a null of its own, other than as their first value.
std::vector<bool> NullSources::nulled_fields() const {
  const std::vector<std::uint32_t> nearest = flow_.spread(flow_.null_constants(), [](FieldId) { return true; });
  std::vector<bool> nulled(model_.fields.size());
  for (const FieldId id : model_.fields.ids()) {
    const Field& field = model_.fields[id];
    nulled[id.index] = field.owner && std::ranges::any_of(field.writes, [&](Point store) {
                         const Register from = std::get<program::StoreField>(model_.operation(store)).from;
                         return nearest[flow_.place(store.method, from)] != ValueFlow::kUnreached &&
                                !initialises(model_, store, field);
                       });
  }
  return nulled;
}

std::vector<NullSources::Source> NullSources::of(MethodId method, Register holder) const {
  std::vector<Source> found;
  for (const Spread* spread : {&null_fields_, &null_results_, &other_fields_}) {
    const std::uint32_t seed = spread->nearest[flow_.place(method, holder)];
    if (seed != ValueFlow::kUnreached) found.push_back(spread->sources[seed]);
  }
  return found;
}

}  // namespace hindsight::model
