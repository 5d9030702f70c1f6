#include "engine/repair/spelling.h"

#include <algorithm>

#include <fmt/format.h>

#include "model/naming.h"
#include "support/text.h"

namespace hindsight::engine {

bool is_kotlin(const program::Class& owner) { return program::source_path(owner).ends_with(".kt"); }

std::string spell_getter(const std::string& method, const program::Class& where) {
  constexpr std::string_view kGet = "get";
  if (is_kotlin(where) && method.starts_with("is")) return method;
  if (!is_kotlin(where) || !method.starts_with(kGet) || method == kGet) return method + "()";
  return lower_case(method.substr(kGet.size(), 1)) + method.substr(kGet.size() + 1);
}

bool is_lateinit(const model::Model& model, logic::FieldId field) {
  return std::ranges::any_of(model.procedures.ids(), [&](model::MethodId method) {
    const model::Procedure& procedure = model.procedures[method];
    if (!procedure.owner->name.view().starts_with(model.fields[field].owner.view())) return false;
    return std::ranges::any_of(procedure.body().code, [&](const program::Instruction& instruction) {
      const auto* check = std::get_if<program::NullCheck>(&instruction.operation);
      return check != nullptr && check->reason == program::NullCheck::Reason::Lateinit &&
             model.fields[field].name == model::source_name(model, method, check->object);
    });
  });
}

std::string spell_null_test(const model::Model& model, logic::FieldId field, bool is_null) {
  const std::string name = model::source_name(model.fields[field]);
  if (is_lateinit(model, field)) return fmt::format("{}::{}.isInitialized", is_null ? "!" : "", name);
  return fmt::format("{} {} null", name, is_null ? "==" : "!=");
}

}  // namespace hindsight::engine
