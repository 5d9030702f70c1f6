#pragma once

#include <csignal>
#include <mutex>
#include <stop_token>
#include <thread>

namespace hindsight::cli {

/// While it lives, Ctrl-C and SIGTERM request a stop instead of ending the process; a later Ctrl-C still ends it.
///
/// Make it while no other thread runs. It blocks the signals for every thread started later and takes them on its own,
/// so they reach neither a handler nor Z3, which installs one.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const { return stop_.get_token(); }
  /// The number of the signal, or 0 if none has come.
  int signal() const;

 private:
  void ask_to_stop(int number);
  void watch(const std::stop_token& closing);

  sigset_t watched_{};
  sigset_t blocked_before_{};
  std::stop_source stop_;
  mutable std::mutex mutex_;
  int signal_ = 0;
  std::jthread watcher_;
};

}  // namespace hindsight::cli
