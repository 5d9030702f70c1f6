#pragma once

// Verifies a fixed list of assertions once, on several threads.

#include <chrono>
#include <cstddef>
#include <functional>
#include <stop_token>
#include <vector>

#include "workspace/result.h"

namespace hindsight::workspace {

/// Every assertion gets this much before any gets its whole budget, so that hard ones do not hold up easy ones.
inline constexpr std::chrono::duration<double> kFirstBudget{0.1};

/// The reason of an `Unknown` that a cancellation left.
inline constexpr const char* kInterrupted = "the run was interrupted";

struct Schedule {
  std::chrono::duration<double> budget{10.0};
  std::chrono::duration<double> first_budget = kFirstBudget;
  /// 0 means one for each core.
  unsigned jobs = 0;
  /// Receives each final result as it is reached, from one thread at a time.
  std::function<void(const Result&)> on_result;
};

/// One try at an assertion, as by `verify_assertion`. Called from many threads; it must not throw.
using Attempt = std::function<Result(const model::Assertion& assertion, std::chrono::duration<double> budget)>;

/// The results are in the order of `assertions`. After a cancellation, those not yet decided are `Unknown`.
std::vector<Result> verify_all(const std::vector<model::Assertion>& assertions, const Attempt& attempt,
                               const Schedule& schedule, const std::stop_token& cancellation = {});

/// Tries the `count` likely alarms of the least effort again, with the whole budget, and keeps each that is an alarm
/// still.
void redo_best_alarms(std::vector<Result>& results, std::size_t count, const Attempt& attempt, const Schedule& schedule,
                      const std::stop_token& cancellation = {});

/// One of `count` disjoint parts of a run, counted from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  bool is_valid() const { return index >= 1 && index <= count; }
};

/// Deals the assertions out in turn, since neighbours tend to be equally hard.
std::vector<model::Assertion> take_shard(const std::vector<model::Assertion>& assertions, Shard shard);

}  // namespace hindsight::workspace
