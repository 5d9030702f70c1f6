#include "workspace/rule_lints.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/trait.h"
#include "logic/traversal.h"
#include "model/survey.h"
#include "spec/examples.h"
#include "spec/lints.h"
#include "spec/navigation.h"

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

spec::IsInApp matcher_for(const model::Model* model) {
  return [model](const logic::MessagePattern& pattern, const logic::Rule& rule) {
    return model != nullptr && !logic::has_wildcard(pattern.method) &&
           !model::list_matches(*model, pattern, rule).empty();
  };
}

}  // namespace

spec::Typos find_typos(const spec::Analysis& analysis, const spec::Catalog& catalog, const model::Model* model,
                       spec::ParseCache& cache) {
  return spec::find_typos(analysis, catalog, matcher_for(model), cache);
}

std::vector<spec::Diagnostic> lint_quickly(const spec::Unit& unit, const spec::Catalog& catalog,
                                           const model::Model* model, spec::ParseCache& cache,
                                           const Deadline& deadline) {
  std::vector<spec::Diagnostic> found = spec::lint_names(unit, catalog, deadline);
  std::ranges::move(spec::lint_kinds(unit, catalog, matcher_for(model), cache), std::back_inserter(found));
  std::ranges::move(spec::lint_swapped_sides(unit), std::back_inserter(found));
  for (spec::ExampleResult& example : spec::run_examples(unit, catalog, deadline)) {
    // They do not keep the rules from being loaded.
    for (spec::Diagnostic& fault : example.faults)
      found.emplace_back(std::move(fault)).severity = spec::Severity::Warning;
  }
  return found;
}

std::vector<spec::Diagnostic> lint_rules(const spec::Analysis& analysis, const spec::Unit& unit,
                                         const spec::Catalog& catalog, const model::Model* model,
                                         spec::ParseCache& cache, const Deadline& deadline) {
  std::vector<spec::Diagnostic> found = lint_quickly(unit, catalog, model, cache, deadline);
  std::set<std::string> replacing;
  for (const spec::Definition& definition : unit.definitions) {
    if (!unit.bundled && spec::find_namesake(analysis, definition) != nullptr) {
      replacing.insert(definition.rule.name);
      continue;
    }
    if (model == nullptr || !definition.target || !definition.valid || deadline.passed()) continue;
    const logic::Rule& rule = definition.rule;
    const spec::syntax::Message& written = *definition.target->syntax;
    const spec::Range target = written.alternatives.empty() ? written.range : definition.target->place;
    const bool callin = rule.target.kind == logic::MessageKind::Callin;
    const bool explained = std::ranges::any_of(
        found, [&](const auto& lint) { return lint.range != written.range && target.touches(lint.range.begin); });
    if (explained || (!callin && is_awaited(rule, analysis.loaded.rules))) continue;
    if (!model::list_matches(*model, rule.target, rule).empty()) continue;
    found.push_back({unit.file, target, spec::Severity::Warning,
                     fmt::format("`{}` matches nothing in the app, which {}", rule.name,
                                 callin ? "makes no such call" : "has no such callback")});
  }
  std::ranges::move(spec::lint_logic(unit, analysis.loaded.rules, catalog, deadline, replacing),
                    std::back_inserter(found));
  std::ranges::stable_sort(found, {}, &spec::Diagnostic::range);
  return found;
}

}  // namespace hindsight::workspace
