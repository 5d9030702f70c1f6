#pragma once

#include <chrono>
#include <mutex>
#include <stop_token>

#include "support/os/process.h"

namespace hindsight::cli {

/// While it lives, Ctrl-C and SIGTERM request a stop instead of ending the process; a later Ctrl-C still ends it.
/// Make it while no other thread runs.
class Interruption {
 public:
  std::stop_token token() const { return stop_.get_token(); }
  /// The number of the signal, or 0 if none has come.
  int signal() const;

 private:
  void react(int number);

  std::stop_source stop_;
  mutable std::mutex mutex_;
  int signal_ = 0;
  std::chrono::steady_clock::time_point first_;
  os::SignalWatch watch_{os::Signals::OfStopping, [this](int number) { react(number); }};
};

}  // namespace hindsight::cli
