#include "engine/ranking/usual_witness.h"

#include <algorithm>
#include <ranges>
#include <set>

#include <fmt/format.h>

#include "engine/ranking/advice.h"
#include "engine/replay/run_facts.h"
#include "logic/documentation.h"
#include "logic/implication.h"
#include "logic/monitor.h"
#include "model/system.h"

namespace hindsight::engine {
namespace {

/// The methods that the app calls and no history has, since no rule names them.
std::set<std::string_view> unrecorded_callins(const model::System& system) {
  std::set<std::string_view> names;
  for (const logic::NameId name : std::views::keys(system.model().callins)) {
    if (!system.mentions(name)) names.insert(system.vocabulary().spelling(name).view());
  }
  return names;
}

/// Those that the history breaks or may break, from its last message backwards.
std::vector<const logic::Rule*> broken_usual_rules(const model::System& system, const logic::History& history) {
  const std::set<std::string_view> unrecorded = unrecorded_callins(system);
  const auto is_unrecorded = [&](const logic::MessagePattern* pattern) {
    return pattern->kind == logic::MessageKind::Callin && unrecorded.contains(pattern->method);
  };
  std::vector<const logic::Rule*> broken;
  for (std::size_t position = history.messages.size(); position-- > 0;) {
    for (const logic::Trait& trait : system.rules().traits) {
      if (trait.kind != logic::Trait::Kind::Usually || std::ranges::count(broken, &trait.rule) > 0) continue;
      const std::optional<bool> holds = logic::evaluate_at(trait.rule, history, position);
      if (holds && (!*holds || std::ranges::any_of(logic::patterns_of(trait.rule), is_unrecorded)))
        broken.push_back(&trait.rule);
    }
  }
  for (const logic::Trait& trait : system.rules().traits) {
    if (trait.kind == logic::Trait::Kind::Usually && is_unrecorded(&trait.rule.target)) broken.push_back(&trait.rule);
  }
  return broken;
}

std::string words_for(const logic::Rule& rule) {
  std::string words = logic::tagged(rule, "Otherwise");
  if (words.ends_with('.')) words.pop_back();
  return words.empty() ? fmt::format("the usual rule `{}` is broken", rule.name) : words;
}

}  // namespace

std::optional<UnusualStep> make_witness_usual(const model::System& system, const model::Assertion& assertion,
                                              const Options& options, const std::stop_token& cancellation,
                                              Outcome& alarm) {
  const std::vector<const logic::Rule*> broken = broken_usual_rules(system, alarm.witness.history);
  if (broken.empty()) return std::nullopt;
  const std::shared_ptr<const model::System>& usual = system.as_usual();
  Options informed = options;
  informed.expects_nesting = open_callbacks(alarm.witness.history, alarm.witness.facts->failing_thread).size() > 1;
  Outcome second = verify(usual, assertion, informed, cancellation);
  if (second.verdict == Verdict::Alarm && (second.replayed || !alarm.replayed)) {
    alarm.witness = std::move(second.witness);
    alarm.replayed = second.replayed;
    return std::nullopt;
  }
  if (second.verdict != Verdict::Refuted) return UnusualStep{words_for(*broken.front())};
  std::ranges::copy(second.rules, std::back_inserter(alarm.rules));
  const auto is_used = [&](const logic::Rule* rule) { return std::ranges::count(second.rules, rule->name) > 0; };
  const auto needed = std::ranges::find_if(broken, is_used);
  return UnusualStep{words_for(needed != broken.end() ? **needed : *broken.front()), true};
}

}  // namespace hindsight::engine
