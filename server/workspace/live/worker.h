#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

#include "workspace/live/activity.h"

namespace hindsight::workspace::live {

/// A thread for work of which only the newest request matters, such as parsing a file that is being typed in.
class Worker {
 public:
  using Job = std::function<void(const std::stop_token& superseded)>;

  explicit Worker(Activity& activity);
  ~Worker() { stop(); }

  /// Takes the place of the job that is waiting, and cancels the one that is running. What a job throws is logged.
  void run(Job job);

  /// Cancels the running job and waits for it. Later jobs never run.
  void stop();

 private:
  void serve();

  Activity& activity_;
  std::mutex mutex_;
  std::condition_variable arrived_;
  bool stopped_ = false;
  Job waiting_;
  Activity::Token token_;
  std::stop_source cancellation_;
  std::thread thread_;
};

/// Sleeps until `time`. False if it was cancelled before that.
bool pause_until(std::chrono::steady_clock::time_point time, const std::stop_token& cancellation);

/// Runs `action`. A failure goes to standard error, and no further: one fault must not end the server.
void log_failure_of(const std::function<void()>& action);

}  // namespace hindsight::workspace::live
