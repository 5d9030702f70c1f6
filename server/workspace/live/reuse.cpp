#include "workspace/live/reuse.h"

#include <algorithm>
#include <utility>

#include "logic/monitor.h"
#include "logic/traversal.h"
#include "support/hash.h"
#include "workspace/live/rebuild/basis.h"
#include "workspace/live/rules.h"

namespace hindsight::workspace::live {
namespace {

/// Calls `visit` with each list of rule names in the outcome.
template <class SomeOutcome, class Visit>
void for_each_rule_list(SomeOutcome& outcome, const Visit& visit) {
  visit(outcome.rules);
  for (auto& step : outcome.witness.steps) visit(step.rules);
}

template <class Test>
bool every_rule_of(const engine::Outcome& outcome, const Test& test) {
  bool all = true;
  for_each_rule_list(outcome, [&](const auto& names) { all = all && std::ranges::all_of(names, test); });
  return all;
}

/// An exemption goes by name, so one that was meant for another rule would hide a violation.
bool has_exemption(const logic::History& history, const std::string& rule) {
  return std::ranges::any_of(history.objects, [&](const logic::Object& object) {
    return std::ranges::find(object.exempt_from, rule) != object.exempt_from.end();
  });
}

}  // namespace

std::uint64_t question_of(const model::Assertion& assertion, const Rules& rules) {
  std::uint64_t question = assertion.rule ? rules.meanings[assertion.rule] : mix(0, assertion.check);
  question = mix(mix(question, assertion.point.method.index), assertion.point.pc);
  question = mix(mix(question, assertion.location.method), assertion.location.instruction);
  return mix(mix(question, assertion.subject), static_cast<std::uint64_t>(assertion.failure));
}

std::optional<Finding> Reuse::carry_over(const std::shared_ptr<const Search>& search,
                                         const model::Assertion& assertion) {
  if (search->build != now_.build->digest) {
    std::optional<Search> moved = move_to_build(*search, assertion, now_);
    return moved ? carry_over(std::make_shared<const Search>(std::move(*moved)), assertion) : std::nullopt;
  }
  if (!asks_the_same(*search, assertion)) return std::nullopt;
  const Change& change = change_from(search->rules);
  if (!evidence_stands(*search, change)) return std::nullopt;
  return Finding{search, translate(search, change)};
}

const Reuse::Change& Reuse::change_from(const std::shared_ptr<const Rules>& before) {
  const auto [known, is_new] = changes_.try_emplace(before);
  Change& change = known->second;
  if (!is_new) return change;
  const Rules& after = *now_.rules;
  for (const logic::RuleId rule : before->meanings.ids()) {
    if (const logic::RuleId survivor = find_counterpart(after, *before, rule)) {
      change.survivors[(*before->specification)[rule].name] = (*after.specification)[survivor].name;
    }
  }
  for (const auto& [meaning, name] : before->traits) change.survivors[name] = after.traits.at(meaning);
  for (const logic::RuleId rule : after.meanings.ids()) {
    if (!find_counterpart(*before, after, rule)) change.added.add((*after.specification)[rule]);
  }
  return change;
}

bool Reuse::asks_the_same(const Search& search, const model::Assertion& assertion) const {
  if (!have_same_traits(*search.rules, *now_.rules)) return false;
  const bool blames_nulls = assertion.failure == model::Assertion::Failure::NullDereference;
  if (blames_nulls && search.rules->null_sources != now_.rules->null_sources) return false;
  return question_of(search.result.assertion, *search.rules) == question_of(assertion, *now_.rules);
}

bool Reuse::evidence_stands(const Search& search, const Change& change) const {
  const engine::Outcome& outcome = search.result.outcome;
  if (!every_rule_of(outcome, [&](const std::string& name) { return change.survivors.contains(name); })) return false;
  const auto admitted = [&](const logic::History& history) { return admits(history, *search.rules, change); };
  switch (outcome.verdict) {
    case engine::Verdict::Alarm: return search.rules->advice == now_.rules->advice && admitted(outcome.witness.history);
    case engine::Verdict::Refuted:
      // More rules cannot undo a proof, but they can make its line unreachable.
      if (outcome.unreachable) return true;
      return outcome.reaching ? admitted(*outcome.reaching) : std::ranges::all_of(outcome.judged, admitted);
    case engine::Verdict::Unknown:
      // A search consults a rule only when it rejects a history, so this one would go the same way again.
      return (!outcome.out_of_budget || search.budget >= now_.timeout) && std::ranges::all_of(outcome.judged, admitted);
  }
  return false;
}

bool Reuse::admits(const logic::History& history, const Rules& before, const Change& change) const {
  // A history holds only the callins that some rule named at the time, so it cannot answer for others.
  const auto is_recorded = [&](const logic::MessagePattern& pattern) {
    return pattern.kind != logic::MessageKind::Callin || before.callins.contains(pattern.method) ||
           !now_.build->callins.contains(pattern.method);
  };
  return std::ranges::all_of(change.added, [&](const logic::Rule& rule) {
    if (rule.thrown_type) return true;
    if (!is_recorded(rule.target) || has_exemption(history, rule.name)) return false;
    bool answerable = true;
    logic::for_each_pattern(rule.formula, [&](const auto& pattern) { answerable &= is_recorded(pattern); });
    for (std::size_t position = 0; position < history.messages.size(); ++position) {
      const std::optional<bool> holds = logic::evaluate_at(rule, history, position);
      if (holds && !(answerable && *holds)) return false;
    }
    return true;
  });
}

std::shared_ptr<const engine::Outcome> Reuse::translate(const std::shared_ptr<const Search>& search,
                                                        const Change& change) {
  const engine::Outcome& original = search->result.outcome;
  std::vector<std::pair<std::size_t, std::string>> newly_matched;
  for (std::size_t step = 0; step < original.witness.steps.size(); ++step) {
    for (const logic::Rule& rule : change.added) {
      if (logic::evaluate_at(rule, original.witness.history, original.witness.steps[step].position).has_value()) {
        newly_matched.emplace_back(step, rule.name);
      }
    }
  }
  const auto keeps_name = [&](const std::string& name) { return change.survivors.at(name) == name; };
  if (newly_matched.empty() && every_rule_of(original, keeps_name)) return {search, &original};

  engine::Outcome outcome = original;
  for_each_rule_list(outcome, [&](std::vector<std::string>& names) {
    for (std::string& name : names) name = change.survivors.at(name);
  });
  for (auto& [step, name] : newly_matched) outcome.witness.steps[step].rules.push_back(std::move(name));
  return std::make_shared<const engine::Outcome>(std::move(outcome));
}

}  // namespace hindsight::workspace::live
