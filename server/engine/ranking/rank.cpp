#include "engine/ranking/rank.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>

namespace hindsight::engine {
namespace {

/// The alarm that is the first to crash in the witness of this one.
const Alarm& first_to_crash(const Alarm& alarm, std::span<const Alarm> alarms) {
  const Alarm* first = &alarm;
  // In a loop, two lines can hide each other.
  for (std::size_t hops = 0; first->outcome->hidden_by && hops < alarms.size(); ++hops) {
    const auto earlier = std::ranges::find_if(alarms, [&place = *first->outcome->hidden_by](const Alarm& other) {
      const model::Location& own = other.assertion->location;
      return own.line == place.line && own.file == place.file && own.method == place.method;
    });
    if (earlier == alarms.end() || &*earlier == first) break;
    first = &*earlier;
  }
  return *first;
}

}  // namespace

std::vector<std::vector<std::size_t>> rank_by_cause(std::span<const Alarm> alarms) {
  std::vector<std::size_t> order(alarms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    const Outcome& outcome = *alarms[index].outcome;
    return std::tuple(outcome.likelihood.value_or(Likelihood::Likely), outcome.hidden_by.has_value(), !outcome.replayed,
                      outcome.effort);
  });

  std::vector<std::vector<std::size_t>> groups;
  std::map<std::string_view, std::size_t> by_cause;
  for (const std::size_t index : order) {
    const std::string& cause = first_to_crash(alarms[index], alarms).outcome->witness.cause;
    const std::size_t group = cause.empty() ? groups.size() : by_cause.try_emplace(cause, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(index);
  }
  return groups;
}

}  // namespace hindsight::engine
