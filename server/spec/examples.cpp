#include "spec/examples.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "logic/trait_monitor.h"
#include "spec/declarations.h"
#include "spec/judging.h"
#include "spec/scope.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

/// Gives a history the names of its file. A union stands for one of its members at a time.
class Reading {
 public:
  explicit Reading(const Scope& scope) : scope_(scope) {}

  WrittenHistory read(std::string_view text, const Catalog& catalog) {
    const FileNames names{[&](const std::string& name) { return type(name); },
                          [&](const std::string& name) {
                            const auto let = scope_.lets.find(name);
                            return let == scope_.lets.end() ? std::nullopt : let->second.constant();
                          }};
    return read_history(text, catalog, &names);
  }

  /// Goes on to the next member of every union that has one. False if none has.
  bool advance() {
    chosen_.clear();
    return ++member_ < widest_;
  }

  /// Empty if the history names no union.
  std::string describe() const { return chosen_.empty() ? "" : fmt::format(" (with {})", fmt::join(chosen_, ", ")); }

 private:
  std::optional<std::string> type(const std::string& name) {
    logic::TypeNames types = lookup_type(scope_, name);
    // An object may be named after its class.
    for (const auto& [known, binding] : scope_.types) {
      if (types.empty() && lower_case(known) == lower_case(name)) types = binding.types;
    }
    if (types.empty()) return std::nullopt;
    widest_ = std::max(widest_, types.size());
    const std::string& member = types[std::min(member_, types.size() - 1)];
    if (types.size() > 1) chosen_.insert(member);
    return member;
  }

  const Scope& scope_;
  std::size_t member_ = 0;
  std::size_t widest_ = 1;
  std::set<std::string> chosen_;
};

/// Whether the null in the message at this position counts by the trait, or the message is usual by it. None if the
/// trait does not speak of it.
std::optional<bool> counts_at(const logic::Trait& trait, const logic::History& history, std::size_t position) {
  std::optional<bool> counts;
  if (trait.kind != logic::Trait::Kind::Counts && trait.kind != logic::Trait::Kind::Usually) return counts;
  logic::Rule rule = trait.rule;
  for (const logic::MessagePattern& message : trait.messages) {
    rule.target = message;
    if (const auto holds = logic::evaluate_at(rule, history, position)) counts = *holds || counts.value_or(false);
  }
  return counts;
}

class ExampleRunner {
 public:
  ExampleRunner(const Unit& unit, const Catalog& catalog)
      : unit_(unit),
        catalog_(catalog),
        rules_(collect_rules(unit.with_used())),
        declarations_(declarations_in(catalog, no_app_)) {}

  ExampleResult run(const syntax::Declaration& declaration) {
    result_ = {&declaration};
    const auto& example = std::get<syntax::Example>(declaration.body);
    if (example.rule && !require_rule(*example.rule)) return result_;
    Reading reading(unit_.scope);
    do {
      if (!read(example.history, reading)) break;
      if (declaration.keyword == syntax::TokenKind::Allows) {
        expect_allowed();
      } else {
        expect_forbidden(example.rule ? example.rule->text : "");
      }
      for (Diagnostic& fault : result_.faults) fault.message += reading.describe();
    } while (result_.faults.empty() && reading.advance());
    return result_;
  }

 private:
  using Outcome = ExampleResult::Outcome;

  bool require_rule(const syntax::Name& name) {
    std::vector<std::string> names;
    for (const logic::Rule& rule : rules_) names.push_back(rule.name);
    for (const logic::Trait& trait : rules_.traits) names.push_back(trait.rule.name);
    if (std::ranges::count(names, name.text) > 0) return true;
    fail(name.range, fmt::format("there is no rule named `{}` here or in a file that this one uses", name.text),
         Outcome::Unreadable)
        .suggest(name.text, names);
    return false;
  }

  bool read(Range history, Reading& reading) {
    written_ = reading.read(unit_.syntax->slice(history), catalog_);
    const auto in_file = [&](Range range) { return Range{history.begin + range.begin, history.begin + range.end}; };
    std::ranges::transform(written_.places, written_.places.begin(), in_file);
    for (const Diagnostic& error : written_.errors) fail(in_file(error.range), error.message, Outcome::Unreadable);
    if (written_.errors.empty() && written_.places.empty())
      fail(title(), "this example has no message, such as `cb activity1.onStart()`", Outcome::Unreadable);
    return result_.faults.empty();
  }

  void expect_allowed() {
    if (const auto violations = find_violations(written_, rules_); !violations.empty()) {
      fail(written_.places[violations.front().position],
           "this should be allowed, but it " + breaks(violations.front()));
    } else if (const auto anomalies = find_anomalies(rules_); !anomalies.empty()) {
      fail(written_.places[anomalies.front().position], "this should be allowed, but " + anomalies.front().message);
    } else if (!is_tested()) {
      fail(title(),
           "this example tests nothing: no rule of the file applies to any of its messages; are the objects' types "
           "right?");
    }
  }

  void expect_forbidden(const std::string& by) {
    const std::vector<logic::Violation> violations = find_violations(written_, rules_);
    const Range last = written_.places.back();
    if (!violations.empty() && violations.front().position + 1 < written_.places.size()) {
      fail(written_.places[violations.front().position],
           "only the last message should be forbidden, but already this one " + breaks(violations.front()));
      return;
    }
    std::vector<std::string> broken;
    broken.reserve(violations.size());
    for (const logic::Violation& each : violations) broken.push_back(rules_[each.rule].name);
    for (const logic::Trait& trait : rules_.traits) {
      if (trait.rule.name == by && counts_at(trait, written_.history, written_.places.size() - 1) == false)
        broken.push_back(by);
    }
    const std::vector<logic::Anomaly> anomalies = find_anomalies(rules_);
    if (by.empty() ? !broken.empty() : std::ranges::count(broken, by) > 0 || is_due_to(by, anomalies)) {
      result_.basis = fmt::format("by {}", by.empty() ? fmt::to_string(fmt::join(broken, ", ")) : by);
    } else if (by.empty() && !anomalies.empty()) {
      result_.basis = anomalies.front().message;
    } else {
      fail(last, fmt::format("this should be forbidden, but {}{}",
                             by.empty() ? "every rule allows it" : "`" + by + "` allows it",
                             applies_to_last(by) ? "" : ", as it matches no target; are the objects' types right?"));
    }
  }

  /// Without the trait of this name, one of the anomalies would be none.
  bool is_due_to(const std::string& name, const std::vector<logic::Anomaly>& anomalies) const {
    if (anomalies.empty()) return false;
    logic::Specification others;
    others.traits = rules_.traits;
    // It stays, with nothing to say: if it were the last of its kind, the defaults would change too.
    for (logic::Trait& each : others.traits) {
      if (each.rule.name == name) each.messages.clear();
    }
    const std::vector<logic::Anomaly> left = find_anomalies(others);
    return std::ranges::any_of(anomalies, [&](const logic::Anomaly& each) {
      return std::ranges::count(left, each.position, &logic::Anomaly::position) <
             std::ranges::count(anomalies, each.position, &logic::Anomaly::position);
    });
  }

  /// A file of examples alone tests the files that it uses.
  bool is_tested() const {
    const bool has_rules = std::ranges::any_of(unit_.definitions, &Definition::is_rule);
    const auto counts = [&](const logic::Rule& rule) { return !has_rules || rule.file == unit_.file; };
    const std::set<std::string> applied = applied_rules(written_, rules_);
    return std::ranges::any_of(rules_,
                               [&](const logic::Rule& rule) { return counts(rule) && applied.contains(rule.name); }) ||
           has_trait_on_history(counts);
  }

  /// The rule of this name does, or any if there is no name.
  bool applies_to_last(const std::string& name) const {
    const auto counts = [&](const logic::Rule& rule) { return name.empty() || rule.name == name; };
    return std::ranges::any_of(
               rules_,
               [&](const logic::Rule& rule) {
                 return counts(rule) &&
                        logic::evaluate_at(rule, written_.history, written_.places.size() - 1).has_value();
               }) ||
           has_trait_on_history(counts);
  }

  bool has_trait_on_history(const auto& counts) const {
    return std::ranges::any_of(
        rules_.traits, [&](const logic::Trait& trait) { return counts(trait.rule) && speaks_of_history(trait); });
  }

  bool speaks_of_history(const logic::Trait& trait) const {
    if (counts_at(trait, written_.history, written_.places.size() - 1) == true) return true;
    const logic::TraitMatcher matcher(written_.history, declarations_);
    return std::ranges::any_of(written_.history.messages, [&](const logic::Message& message) {
      return std::ranges::any_of(
          trait.messages, [&](const auto& pattern) { return matcher.match(pattern, trait, message).has_value(); });
    });
  }

  std::vector<logic::Anomaly> find_anomalies(const logic::Specification& rules) const {
    return logic::find_anomalies(rules, written_.history, declarations_);
  }

  std::string breaks(const logic::Violation& violation) const {
    constexpr std::size_t kLongestFormula = 240;
    const logic::Rule& rule = rules_[violation.rule];
    const std::string formula = logic::to_text(rule.formula, rule);
    return fmt::format("breaks the rule `{}`{}", rule.name,
                       formula.size() > kLongestFormula ? "" : ", which needs `" + formula + "`");
  }

  Range title() const { return result_.example->name.range; }

  Diagnostic& fail(Range range, std::string message, Outcome outcome = Outcome::Failed) {
    result_.outcome = outcome;
    return result_.faults.emplace_back(Diagnostic{unit_.file, range, Severity::Error, std::move(message)});
  }

  const Unit& unit_;
  const Catalog& catalog_;
  const program::Boundary no_app_;
  const logic::Specification rules_;
  const logic::Declarations declarations_;
  /// Of the example that is being run.
  WrittenHistory written_;
  ExampleResult result_;
};

bool has_example(const syntax::Declaration& declaration) {
  return std::holds_alternative<syntax::Example>(declaration.body);
}

void mention_rule(Unit& unit, const syntax::Name& name) {
  // The nearest comes last, and replaces a bundled one.
  std::optional<Place> place;
  for (const Unit* other : unit.with_used()) {
    for (const Definition& each : other->definitions) {
      if (each.is_rule() && each.rule.name == name.text)
        place = {other->file, each.written_name->text == name.text ? each.written_name->range : each.target->place};
    }
  }
  if (place) unit.mention({Role::Rule, name.range, place});
}

}  // namespace

std::vector<ExampleResult> run_examples(const Unit& unit, const Catalog& catalog, const Deadline& deadline) {
  const auto has_errors = [](const Unit* each) {
    return std::ranges::count(each->diagnostics, Severity::Error, &Diagnostic::severity) > 0;
  };
  std::vector<ExampleResult> results;
  if (std::ranges::none_of(unit.syntax->declarations, has_example) || std::ranges::any_of(unit.with_used(), has_errors))
    return results;
  ExampleRunner runner(unit, catalog);
  for (const syntax::Declaration& declaration : unit.syntax->declarations) {
    if (has_example(declaration) && !deadline.passed()) results.push_back(runner.run(declaration));
  }
  return results;
}

std::vector<logic::History> allowed_histories(const Unit& unit, const Catalog& catalog) {
  std::vector<logic::History> histories;
  for (const syntax::Declaration& declaration : unit.syntax->declarations) {
    if (!has_example(declaration) || declaration.keyword != syntax::TokenKind::Allows) continue;
    const std::string_view text = unit.syntax->slice(std::get<syntax::Example>(declaration.body).history);
    Reading reading(unit.scope);
    do {
      WrittenHistory written = reading.read(text, catalog);
      if (written.errors.empty()) histories.push_back(std::move(written.history));
    } while (reading.advance());
  }
  return histories;
}

void mention_names_in_examples(Unit& unit) {
  const syntax::File& file = *unit.syntax;
  for (const syntax::Declaration& declaration : file.declarations) {
    const auto* example = std::get_if<syntax::Example>(&declaration.body);
    if (example == nullptr) continue;
    if (example->rule) mention_rule(unit, *example->rule);
    for (std::size_t at = file.token_from(example->history.begin); at < file.token_from(example->history.end); ++at) {
      if (file.tokens[at - 1].kind == syntax::TokenKind::Dot) continue;
      const Range range = file.tokens[at].range;
      const std::string word(file.slice(range));
      if (const auto type = unit.scope.types.find(word); type != unit.scope.types.end()) {
        unit.mention({type->second.role, range, type->second.place, type->second.types});
      } else if (const auto let = unit.scope.lets.find(word); let != unit.scope.lets.end() && let->second.constant()) {
        unit.mention({Role::Let, range, let->second.place});
      }
    }
  }
}

}  // namespace hindsight::spec
