#include "workspace/live/maps.h"

#include <utility>

#include "workspace/live/rules.h"

namespace hindsight::workspace::live {
namespace {

Seconds duration_of(const Result& result) { return std::chrono::duration<double, std::milli>(result.milliseconds); }

}  // namespace

std::optional<Map> MapFinder::find(const Entry& entry, const Snapshot& snapshot) {
  if (!entry.finding) return std::nullopt;
  const Search& search = *entry.finding->search;
  const engine::Outcome& outcome = search.result.outcome;
  if (outcome.proof) return Map{outcome.proof, search.rules};
  if (const std::scoped_lock lock(search.remade->mutex); search.remade->map) return search.remade->map;
  if (entry.state != Entry::State::Current || outcome.verdict == engine::Verdict::Unknown ||
      duration_of(search.result) > patience_) {
    return std::nullopt;
  }
  const auto start = std::chrono::steady_clock::now();
  const engine::Outcome again =
      engine::verify(snapshot.system, *entry.assertion, {.budget = patience_, .keep_proof = true}, cancellation_);
  patience_ -= std::chrono::steady_clock::now() - start;
  if (again.verdict != outcome.verdict) return std::nullopt;
  const std::scoped_lock lock(search.remade->mutex);
  return search.remade->map = Map{again.proof, snapshot.rules};
}

std::optional<std::string> name_in_map(const Map& map, const Rules& now, const std::string& name) {
  const logic::RuleId rule = find_counterpart(*map.rules, now, find_rule(now, name));
  return rule ? std::optional((*map.rules->specification)[rule].name) : std::nullopt;
}

}  // namespace hindsight::workspace::live
