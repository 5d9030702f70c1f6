#include "spec/analysis.h"

#include <algorithm>

#include <fmt/format.h>

#include "spec/limits.h"
#include "spec/well_formed.h"
#include "support/error.h"

namespace hindsight::spec {

std::optional<logic::Argument> Binding::constant() const {
  if (const auto* named = std::get_if<syntax::NamedConstant>(&declaration->body)) return named->value;
  const auto* written = std::get_if<syntax::Let>(&declaration->body);
  const auto* truth =
      written != nullptr && written->head.empty() ? std::get_if<syntax::Constant>(&written->formula.node) : nullptr;
  return truth != nullptr && !declaration->broken ? std::optional<logic::Argument>(truth->value) : std::nullopt;
}

std::vector<const Unit*> Unit::with_used() const {
  std::vector<const Unit*> found;
  const auto add = [&](const Unit& unit, const auto& add_used) -> void {
    if (std::ranges::count(found, &unit) > 0) return;
    for (const auto& other : unit.used) add_used(*other, add_used);
    found.push_back(&unit);
  };
  add(*this, add);
  return found;
}

Diagnostic& Unit::report(Range range, std::string message, Severity severity) {
  if (diagnostics.size() >= kMaxDiagnosticsInFile) {
    throw InputError(
        fmt::format("this file has more than {} errors and warnings, so it was not loaded", kMaxDiagnosticsInFile));
  }
  return diagnostics.emplace_back(Diagnostic{file, range, severity, std::move(message)});
}

void Unit::mention(Mention added) {
  charge(weigh(added.types));
  mentions.push_back(std::move(added));
}

void Unit::charge(std::size_t bytes) {
  expanded_bytes += bytes;
  if (expanded_bytes > kMaxExpandedBytesInFile) {
    throw InputError(
        fmt::format("the aliases and `let`s of this file expand to more than {} MiB", kMaxExpandedBytesInFile >> 20U));
  }
}

const Unit* Analysis::find(const std::string& file) const {
  const auto found = std::ranges::find_if(units, [&](const auto& unit) { return unit->file == file; });
  return found == units.end() ? nullptr : found->get();
}

}  // namespace hindsight::spec
