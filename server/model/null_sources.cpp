#include "model/null_sources.h"

#include <algorithm>

#include "model/lowering/injection.h"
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

bool is_assigned_late(const Model& model, const Field& field) {
  return std::ranges::any_of(field.writes, [&](Point store) { return !initialises(model, store, field); });
}

/// The framework makes such objects anew whenever it likes, and shows them to the user or lends them its context.
bool is_screen(const Model& model, Symbol type) {
  const program::Program& program = model.app->program;
  const program::Method plain{program.symbol(logic::kConstructor), program.signature({}, program.symbol("void"))};
  const auto is = [&](logic::Convention said) { return model.conventions.holds(said, type, plain); };
  return is(logic::Convention::Inflated) || (is(logic::Convention::Launched) && !is(logic::Convention::Startup) &&
                                             model.conventions.has_reflective_methods(type));
}

bool is_screen_field(const Model& model, const Field& field) {
  return is_assigned_late(model, field) && is_screen(model, field.owner);
}

/// A Kotlin `var` that some code other than a constructor sets, such as what one screen leaves in a view model.
bool is_late_property(const Model& model, const Field& field) {
  const program::Class* owner = model.classes.find(field.owner);
  return owner != nullptr && owner->source_file.view().ends_with(".kt") && is_assigned_late(model, field);
}

/// Only an injector sets it, at a time that the app's code does not show.
bool is_injected_unseen(const Model& model, const Field& field) {
  const program::Class* owner = model.classes.find(field.owner);
  if (owner == nullptr) return false;
  const auto declared = std::ranges::find(owner->fields, field.name, &program::Field::name);
  return declared != owner->fields.end() && declared->annotated && std::ranges::all_of(field.writes, [&](Point store) {
           return is_members_injector(*model.procedures[store.method].owner);
         });
}

}  // namespace

NullSources::NullSources(const System& system) : model_(system.model()), flow_(*model_.value_flow) {
  const std::vector<bool> nulled = nulled_fields();
  for (const FieldId id : model_.fields.ids()) {
    const Field& field = model_.fields[id];
    if (field.open || field.synthetic || !field.owner || program::is_primitive(field.type.view())) continue;
    if (!nulled[id.index] && is_injected_unseen(model_, field)) continue;
    Spread& spread = nulled[id.index] ? null_fields_ : spread_of_unset(field);
    spread.seeds.push_back(flow_.place(id));
    spread.sources.push_back({nulled[id.index] ? kNullField : kUnsetField, source_name(field), {}, id});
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
  for (Spread* spread : {&null_fields_, &screen_fields_, &late_properties_, &other_fields_})
    spread->nearest = flow_.spread(spread->seeds, is_capture);
  null_results_.nearest = flow_.spread(null_results_.seeds, [](FieldId) { return true; });
}

NullSources::Spread& NullSources::spread_of_unset(const Field& field) {
  if (is_screen_field(model_, field)) return screen_fields_;
  return is_late_property(model_, field) ? late_properties_ : other_fields_;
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
  for (const Spread* spread : {&null_fields_, &null_results_, &screen_fields_, &late_properties_, &other_fields_}) {
    const std::uint32_t seed = spread->nearest[flow_.place(method, holder)];
    if (seed != ValueFlow::kUnreached) found.push_back(spread->sources[seed]);
  }
  return found;
}

bool NullSources::is_checked_by_default(const Source& source, Point dereference) const {
  using Reason = program::NullCheck::Reason;
  if (source.check != kUnsetField) return true;
  const Field& field = model_.fields[source.field];
  if (is_screen_field(model_, field)) return true;
  const auto* check = std::get_if<program::NullCheck>(&model_.operation(dereference));
  if (check == nullptr || check->reason == Reason::Monitor) return false;
  return check->reason == Reason::Lateinit || is_late_property(model_, field);
}

}  // namespace hindsight::model
