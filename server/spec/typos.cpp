#include "spec/typos.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "logic/trait.h"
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

/// With its `let`s expanded.
std::vector<const logic::MessagePattern*> patterns_in(const Definition& rule) {
  std::vector<const logic::MessagePattern*> patterns;
  const auto add = [&](const logic::MessagePattern& pattern) { patterns.push_back(&pattern); };
  logic::for_each_pattern(rule.rule.formula, add);
  std::ranges::for_each(rule.rule.ignored, add);
  if (rule.target) add(rule.rule.target);
  if (rule.trait) {
    std::ranges::for_each(rule.trait->messages, add);
    std::ranges::for_each(rule.trait->callbacks, add);
  }
  return patterns;
}

std::string consequence_for(const Definition& rule) {
  return rule.trait ? " (in the rule `" + rule.rule.name + "`)" : " (the rule `" + rule.rule.name + "` is left out)";
}

class TypoFinder {
 public:
  TypoFinder(const Analysis& analysis, const Catalog& catalog, const IsInApp& is_in_app, ParseCache& cache)
      : analysis_(analysis), catalog_(catalog), is_in_app_(is_in_app), cache_(cache) {}

  Typos run() && {
    for (const auto& unit : analysis_.units) {
      if (unit->bundled) continue;
      warnings_left_ = kMaxDiagnosticsInFile;
      find_misspelt_types(*unit);
      for (const Definition& definition : unit->definitions) {
        if (definition.is_rule() && definition.valid) check(definition);
      }
    }
    return std::move(typos_);
  }

 private:
  /// Only the platform is known well enough to tell a typo from a type that is not at hand.
  void find_misspelt_types(const Unit& unit) {
    std::size_t doubts = 0;
    for (const Mention& mention : unit.mentions) {
      if (mention.role != Role::Type || mention.types.size() != 1) continue;
      const std::string& type = mention.types.front();
      if (!Catalog::is_in_platform(type) || logic::has_wildcard(type) || catalog_.find(type) != nullptr ||
          misspelt_types_.contains(type) || is_bundled(type)) {
        continue;
      }
      if (++doubts > kMaxDiagnosticsInFile) return;
      const std::optional<Diagnostic> lint = lint_type(unit, mention, catalog_);
      if (lint && lint->message.ends_with('?')) misspelt_types_[type] = lint->message;
    }
  }

  bool is_bundled(const std::string& type) {
    return std::ranges::any_of(cache_.bundled().units, [&](const auto& unit) {
      return std::ranges::count(unit->mentions, logic::TypeNames{type}, &Mention::types) > 0;
    });
  }

  void check_types(const Definition& rule) {
    std::set<std::string> types;
    const auto add = [&](const logic::TypeNames& more) { types.insert(more.begin(), more.end()); };
    for (const logic::RuleVariable& variable : rule.rule.variables) add(variable.type);
    for (const logic::MessagePattern* pattern : patterns_in(rule)) add(pattern->receiver_type);
    for (const auto& [type, fault] : misspelt_types_) {
      if (types.contains(type))
        report(rule, {rule.rule.file, rule.syntax->name.range, Severity::Warning, fault + consequence_for(rule)});
    }
  }

  void check(const Definition& rule) {
    if (!misspelt_types_.empty()) check_types(rule);
    for (const WrittenMessage& message : rule.messages) {
      std::optional<Diagnostic> typo = find(rule, message, message.pattern, rule.rule);
      if (!typo) continue;
      typo->message += consequence_for(rule);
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
        for (const logic::MessagePattern* expanded : patterns_in(rule)) {
          if (!typo && use_of(*expanded, {}) == use_of(message.pattern, {}))
            typo = find(*let, message, *expanded, rule.rule);
        }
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
  /// What is wrong with each.
  std::map<std::string, std::string> misspelt_types_;
  std::set<MethodUse> existing_;
  std::set<MethodUse> bundled_uses_;
};

}  // namespace

logic::Specification Typos::remove_from(logic::Specification loaded) const {
  if (rules.empty()) return loaded;
  logic::Specification kept;
  kept.traits = std::move(loaded.traits);
  std::erase_if(kept.traits, [&](const logic::Trait& usual) { return rules.contains(usual.rule.name); });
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
