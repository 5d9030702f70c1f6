#include "workspace/live/scheduler.h"

#include <algorithm>
#include <utility>

#include "workspace/live/rebuild/basis.h"
#include "workspace/live/worker.h"

namespace hindsight::workspace::live {
namespace {

/// False if the board had nothing to do.
bool run_one_task(Board& board) {
  const auto task = board.take();
  if (!task) return false;
  const engine::Options options{.budget = task->budget, .is_timed = task->snapshot->is_timed, .keep_proof = true};
  Result result = verify_assertion(task->snapshot->system, *task->assertion, options, task->cancellation);
  // The board has given up on a cancelled task, and the user is waiting for the next verdict.
  if (task->cancellation.stop_requested()) return true;
  std::shared_ptr<const Basis> basis;
  log_failure_of([&] { basis = basis_of(result, *task->snapshot); });
  result.outcome.footprint = result.outcome.reach_footprint = nullptr;
  // The map of a search that ran out is huge, and proves nothing.
  if (result.outcome.verdict == engine::Verdict::Unknown) result.outcome.proof = nullptr;
  board.finish(*task, std::move(result), std::move(basis));
  return true;
}

}  // namespace

Scheduler::Scheduler(unsigned jobs) {
  if (jobs == 0) jobs = std::max(1U, std::thread::hardware_concurrency());
  while (threads_.size() < jobs) threads_.emplace_back([this](const std::stop_token& stopped) { serve(stopped); });
}

void Scheduler::add(const std::shared_ptr<Board>& board) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(boards_, [](const std::weak_ptr<Board>& old) { return old.expired(); });
  boards_.push_back(board);
}

void Scheduler::wake() {
  const std::scoped_lock lock(mutex_);
  ++wakings_;
  woken_.notify_all();
}

void Scheduler::serve(const std::stop_token& stopped) {
  std::unique_lock lock(mutex_);
  while (!stopped.stop_requested()) {
    const std::uint64_t seen = wakings_;
    const auto boards = boards_;
    lock.unlock();
    bool worked = false;
    for (const auto& entry : boards) {
      if (const auto board = entry.lock()) log_failure_of([&] { worked = run_one_task(*board) || worked; });
    }
    lock.lock();
    if (!worked) woken_.wait(lock, stopped, [&] { return wakings_ != seen; });
  }
}

}  // namespace hindsight::workspace::live
