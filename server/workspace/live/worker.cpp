#include "workspace/live/worker.h"

#include <cstdio>
#include <exception>
#include <utility>

namespace hindsight::workspace::live {

Worker::Worker(Activity& activity) : activity_(activity), thread_([this] { serve(); }) {}

void Worker::run(Job job) {
  Activity::Token token = activity_.begin();
  const std::scoped_lock lock(mutex_);
  if (stopped_) return;
  cancellation_.request_stop();
  waiting_.swap(job);
  token_.swap(token);
  arrived_.notify_one();
}

void Worker::stop() {
  std::unique_lock lock(mutex_);
  stopped_ = true;
  cancellation_.request_stop();
  arrived_.notify_one();
  const Activity::Token abandoned = std::move(token_);
  lock.unlock();
  if (thread_.joinable()) thread_.join();
}

void Worker::serve() {
  while (true) {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return stopped_ || waiting_ != nullptr; });
    if (stopped_) return;
    const Activity::Token token = std::move(token_);
    const Job job = std::exchange(waiting_, nullptr);
    cancellation_ = {};
    const std::stop_token superseded = cancellation_.get_token();
    lock.unlock();
    log_failure_of([&] { job(superseded); });
  }
}

bool pause_until(std::chrono::steady_clock::time_point time, const std::stop_token& cancellation) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any never;
  return never.wait_until(lock, cancellation, time, [time] { return std::chrono::steady_clock::now() >= time; });
}

void log_failure_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "hindsight: %s\n", failure.what());
  }
}

}  // namespace hindsight::workspace::live
