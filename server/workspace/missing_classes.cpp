#include "workspace/missing_classes.h"

#include <algorithm>
#include <set>
#include <string_view>
#include <unordered_set>

#include <fmt/core.h>

#include "model/model.h"
#include "program/packages.h"

namespace hindsight::workspace {
namespace {

std::unordered_set<Symbol> types_taken_for_framework(const LoadedApp& loaded, const model::Model& model) {
  std::unordered_set<Symbol> types;
  for (const model::Call& call : model.calls) {
    if (call.is_callin) types.insert(model.invoke(call).method.owner);
  }
  for (const program::Class& own : loaded.app->program.classes()) {
    if (own.superclass && loaded.boundary.is_app_code(own)) types.insert(own.superclass);
  }
  return types;
}

}  // namespace

std::optional<std::string> missing_classes_warning(const LoadedApp& loaded, const model::Model& model) {
  std::set<std::string_view> missing;
  for (const Symbol type : types_taken_for_framework(loaded, model)) {
    const bool is_own = std::ranges::any_of(loaded.boundary.packages, [&](const auto& package) {
      return program::lies_within(type.view(), package.prefix);
    });
    if (is_own && !type.view().ends_with("[]") && loaded.app->program.find(type) == nullptr)
      missing.insert(type.view());
  }
  if (missing.empty()) return std::nullopt;
  return fmt::format(
      "the input lacks part of the app: {}{}. Not checked: that code, and what it does to the rest, so a refutation "
      "may "
      "be wrong. Give the whole APK, or every folder of classes",
      *missing.begin(), missing.size() == 1 ? "" : fmt::format(" and {} more", missing.size() - 1));
}

}  // namespace hindsight::workspace
