#include "model/traits/inflation.h"

#include <algorithm>

#include "logic/traversal.h"

namespace hindsight::model {
namespace {

/// The call's first `int` argument, if that is a literal or a field of `R` that nothing writes.
std::optional<std::uint32_t> layout_of(const Model& model, const Call& call) {
  const program::Invoke& op = model.invoke(call);
  const std::vector<Symbol>& types = op.method.signature->parameters;
  const auto number = std::ranges::find_if(types, [](Symbol type) { return type == "int"; });
  if (number == types.end()) return std::nullopt;
  const Register holder = *(op.arguments.end() - (types.end() - number));
  const Procedure& procedure = model.procedures[call.point.method];
  if (const std::optional<std::int64_t> literal = procedure.registers[holder].constant) return *literal;
  if (procedure.definition<program::LoadField>(holder) == nullptr) return std::nullopt;
  const Field& field = model.fields[model.link<FieldId>({call.point.method, *procedure.definitions.only(holder)})];
  if (!field.is_static || field.open || !field.writes.empty()) return std::nullopt;
  return field.initial.value;
}

}  // namespace

bool is_ruled_out_by_layout(const Model& model, Vocabulary& vocabulary, const Call& call, const logic::Trait& trait) {
  return std::ranges::any_of(trait.callbacks, [&](const logic::MessagePattern& callback) {
    if (callback.method != logic::kConstructor) return false;
    const logic::TypeNames& types = logic::receiver_types(callback, trait.rule);
    const std::optional<std::uint32_t> layout = layout_of(model, call);
    if (!layout || !model.conventions.needs_name_in_layout(model.invoke(call).method, types)) return false;
    return !model.app->layouts.index.may_name(*layout, [&](const std::string& name) {
      return std::ranges::any_of(types, [&](const std::string& type) {
        return model.hierarchy.may_be_subtype(model.app->program.symbol(name), vocabulary.binary_name(type));
      });
    });
  });
}

}  // namespace hindsight::model
