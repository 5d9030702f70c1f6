#include "spec/typos.h"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/lints.h"
#include "spec/parse.h"

namespace hindsight::spec {
namespace {

/// What of a pattern decides whether its method exists.
using MethodUse = std::tuple<std::string, std::size_t, bool, logic::TypeNames>;

MethodUse use_of(const logic::MessagePattern& pattern, const logic::TypeNames& types) {
  return {pattern.method, pattern.arguments.size(), pattern.more_arguments, types};
}

class TypoFinder {
 public:
  TypoFinder(const Analysis& analysis, const Catalog& catalog, const IsInApp& is_in_app, ParseCache& cache)
      : analysis_(analysis), catalog_(catalog), is_in_app_(is_in_app), cache_(cache) {}

  Typos run() && {
    for (const auto& unit : analysis_.units) {
      if (unit->bundled) continue;
      warnings_left_ = kMaxDiagnosticsInFile;
      for (const Definition& definition : unit->definitions) {
        if (definition.is_rule() && definition.valid) check(definition);
      }
    }
    return std::move(typos_);
  }

 private:
  void check(const Definition& rule) {
    for (const WrittenMessage& message : rule.messages) {
      std::optional<Diagnostic> typo = find(rule, message, message.pattern, rule.rule);
      if (!typo) continue;
      const std::string& name = rule.rule.name;
      typo->message += rule.trait ? " (in the rule `" + name + "`)" : " (the rule `" + name + "` is left out)";
      report(rule, std::move(*typo));
    }
    if (typos_.rules.contains(rule.rule.name)) return;
    std::set<const Definition*> seen;
    check_lets(rule, rule, seen);
  }

  /// The types of the variables passed to a `let` decide what its messages match, so their expansions are judged.
  void check_lets(const Definition& rule, const Definition& user, std::set<const Definition*>& seen) {
    for (const Definition* let : user.lets) {
      if (let->rule.bundled || !seen.insert(let).second) continue;
      for (const WrittenMessage& message : let->messages) {
        std::optional<Diagnostic> typo;
        logic::for_each_pattern(rule.rule.formula, [&](const logic::MessagePattern& expanded) {
          if (!typo && use_of(expanded, {}) == use_of(message.pattern, {}))
            typo = find(*let, message, expanded, rule.rule);
        });
        if (!typo) continue;
        report(rule, {rule.rule.file, rule.syntax->name.range, Severity::Warning,
                      fmt::format("{} (in `{}`, which the rule `{}` uses{})", typo->message, let->rule.name,
                                  rule.rule.name, rule.trait ? "" : ", so that is left out")});
      }
      check_lets(rule, *let, seen);
    }
  }

  /// `pattern` is what the message of `owner` has become in `rule`.
  std::optional<Diagnostic> find(const Definition& owner, const WrittenMessage& message,
                                 const logic::MessagePattern& pattern, const logic::Rule& rule) {
    const logic::TypeNames& written = logic::receiver_types(message.pattern, owner.rule);
    const logic::TypeNames& passed = logic::receiver_types(pattern, rule);
    const logic::TypeNames& types = passed.empty() ? written : passed;
    MethodUse use = use_of(pattern, types);
    if (existing_.contains(use)) return std::nullopt;
    std::optional<Diagnostic> typo = lint_method(*analysis_.find(owner.rule.file), message, types, catalog_);
    if (!typo) existing_.insert(std::move(use));
    if (!typo || bundled_uses().contains(use_of(pattern, written)) || is_in_app_(pattern, rule)) return std::nullopt;
    return typo;
  }

  const std::set<MethodUse>& bundled_uses() {
    if (!bundled_uses_.empty()) return bundled_uses_;
    for (const auto& unit : cache_.bundled().units) {
      for (const Definition& definition : unit->definitions) {
        for (const WrittenMessage& message : definition.messages)
          bundled_uses_.insert(use_of(message.pattern, logic::receiver_types(message.pattern, definition.rule)));
      }
    }
    return bundled_uses_;
  }

  void report(const Definition& rule, Diagnostic warning) {
    if (!rule.trait) typos_.rules.insert(rule.rule.name);
    if (warnings_left_ == 0) return;
    --warnings_left_;
    typos_.warnings.push_back(std::move(warning));
  }

  const Analysis& analysis_;
  const Catalog& catalog_;
  const IsInApp& is_in_app_;
  ParseCache& cache_;
  Typos typos_;
  std::size_t warnings_left_ = 0;
  std::set<MethodUse> existing_;
  std::set<MethodUse> bundled_uses_;
};

}  // namespace

logic::Specification Typos::remove_from(logic::Specification loaded) const {
  if (rules.empty()) return loaded;
  logic::Specification kept;
  kept.traits = std::move(loaded.traits);
  for (logic::Rule& rule : loaded) {
    if (!rules.contains(rule.name)) kept.add(std::move(rule));
  }
  return kept;
}

bool Typos::covers(const Diagnostic& lint) const {
  return std::ranges::any_of(warnings, [&](const Diagnostic& warning) {
    return warning.file == lint.file && warning.range == lint.range && warning.message.starts_with(lint.message);
  });
}

Typos find_typos(const Analysis& analysis, const Catalog& catalog, const IsInApp& is_in_app, ParseCache& cache) {
  return TypoFinder(analysis, catalog, is_in_app, cache).run();
}

}  // namespace hindsight::spec
