#include "workspace/rule_lints.h"

#include <algorithm>

#include <fmt/core.h>

#include "logic/trait.h"
#include "logic/traversal.h"
#include "model/survey.h"
#include "spec/lints.h"

namespace hindsight::workspace {
namespace {

/// A callback that the app does not override still happens, and a rule on it counts if another rule waits for it.
bool is_awaited(const logic::Rule& rule, const logic::Specification& rules) {
  bool awaited = false;
  for (const logic::Rule& other : rules) {
    if (other.name == rule.name) continue;
    logic::for_each_pattern(other.formula, [&](const logic::MessagePattern& pattern) {
      awaited = awaited || (pattern.kind != logic::MessageKind::Callin && pattern.method == rule.target.method);
    });
  }
  return awaited;
}

}  // namespace

spec::Typos find_typos(const spec::Analysis& analysis, const spec::Catalog& catalog, const model::Model* model,
                       spec::ParseCache& cache) {
  const auto is_in_app = [&](const logic::MessagePattern& pattern, const logic::Rule& rule) {
    return model != nullptr && !logic::has_wildcard(pattern.method) &&
           !model::list_matches(*model, pattern, rule).empty();
  };
  return spec::find_typos(analysis, catalog, is_in_app, cache);
}

std::vector<spec::Diagnostic> lint_rules(const spec::Analysis& analysis, const spec::Unit& unit,
                                         const spec::Catalog& catalog, const model::Model* model,
                                         const Deadline& deadline) {
  std::vector<spec::Diagnostic> found = spec::lint_names(unit, catalog, deadline);
  for (const spec::Definition& definition : unit.definitions) {
    const auto* written = std::get_if<spec::syntax::Rule>(&definition.syntax->body);
    if (model == nullptr || written == nullptr || !definition.valid || deadline.passed()) continue;
    const logic::Rule& rule = definition.rule;
    const spec::Range target = written->target.range;
    const bool callin = rule.target.kind == logic::MessageKind::Callin;
    const bool explained =
        std::ranges::any_of(found, [&](const auto& lint) { return target.touches(lint.range.begin); });
    if (explained || (!callin && is_awaited(rule, analysis.loaded.rules))) continue;
    if (!model::list_matches(*model, rule.target, rule).empty()) continue;
    found.push_back({unit.file, target, spec::Severity::Warning,
                     fmt::format("`{}` matches nothing in the app, which {}", rule.name,
                                 callin ? "makes no such call" : "has no such callback")});
  }
  std::ranges::move(spec::lint_logic(unit, analysis.loaded.rules, catalog, deadline), std::back_inserter(found));
  std::ranges::stable_sort(found, {}, &spec::Diagnostic::range);
  return found;
}

}  // namespace hindsight::workspace
