#include "workspace/schedule.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <numeric>
#include <system_error>
#include <thread>
#include <utility>

namespace hindsight::workspace {
namespace {

/// Calls `work` with each number below `count`, on this thread and up to `jobs - 1` others.
void run_in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t taken = next++; taken < count; taken = next++) work(taken);
  };
  if (jobs == 0) jobs = std::thread::hardware_concurrency();
  std::vector<std::jthread> threads;
  try {
    while (threads.size() + 1 < std::min<std::size_t>(jobs, count)) threads.emplace_back(drain);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the threads that did start do all the work.
  }
  drain();
}

Result interrupted(const model::Assertion& assertion) {
  return {.assertion = assertion, .outcome = undecided(kInterrupted)};
}

}  // namespace

std::vector<Result> verify_all(const std::vector<model::Assertion>& assertions, const Attempt& attempt,
                               const Schedule& schedule, const std::stop_token& cancellation) {
  std::vector<Result> results;
  results.reserve(assertions.size());
  for (const model::Assertion& assertion : assertions) results.push_back(interrupted(assertion));

  std::vector<std::size_t> pending(assertions.size());
  std::iota(pending.begin(), pending.end(), 0);
  std::mutex mutex;
  const auto run_round = [&](std::chrono::duration<double> budget) {
    std::vector<std::size_t> deferred;
    run_in_parallel(pending.size(), schedule.jobs, [&](std::size_t turn) {
      if (cancellation.stop_requested()) return;
      const std::size_t index = pending[turn];
      Result result = attempt(assertions[index], budget);
      const bool unknown = result.outcome.verdict == engine::Verdict::Unknown;
      const std::scoped_lock lock(mutex);
      results[index].milliseconds += result.milliseconds;
      if (unknown && cancellation.stop_requested()) return;
      if (unknown && result.outcome.out_of_budget && budget < schedule.budget) {
        deferred.push_back(index);
        return;
      }
      results[index].outcome = std::move(result.outcome);
      if (schedule.on_result) schedule.on_result(results[index]);
    });
    std::ranges::sort(deferred);
    pending = std::move(deferred);
  };
  // A lone assertion holds up no other.
  if (assertions.size() > 1) run_round(std::min(schedule.first_budget, schedule.budget));
  run_round(schedule.budget);
  return results;
}

void redo_best_alarms(std::vector<Result>& results, std::size_t count, const Attempt& attempt, const Schedule& schedule,
                      const std::stop_token& cancellation) {
  std::vector<Result*> best;
  for (Result& result : results) {
    if (result.outcome.likelihood == engine::Likelihood::Likely) best.push_back(&result);
  }
  std::ranges::stable_sort(best, {}, [](const Result* result) { return result->outcome.effort; });
  run_in_parallel(std::min(count, best.size()), schedule.jobs, [&](std::size_t turn) {
    if (cancellation.stop_requested()) return;
    Result again = attempt(best[turn]->assertion, schedule.budget);
    best[turn]->milliseconds += again.milliseconds;
    if (again.outcome.likelihood == engine::Likelihood::Likely) best[turn]->outcome = std::move(again.outcome);
  });
}

std::vector<model::Assertion> take_shard(const std::vector<model::Assertion>& assertions, Shard shard) {
  std::vector<model::Assertion> taken;
  for (std::size_t i = shard.index - 1; i < assertions.size(); i += shard.count) taken.push_back(assertions[i]);
  return taken;
}

}  // namespace hindsight::workspace
