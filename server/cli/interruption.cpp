#include "cli/interruption.h"

#include <cstdlib>
#include <iostream>

#include "cli/process.h"

namespace hindsight::cli {
namespace {

/// `timeout` and build tools signal both a process and its group. Two signals so close together are one request.
constexpr std::chrono::milliseconds kEchoTime{300};

}  // namespace

int Interruption::signal() const {
  const std::scoped_lock lock(mutex_);
  return signal_;
}

void Interruption::react(int number) {
  // The lock keeps the run from reporting, and ending the process, before the notice is out.
  const std::scoped_lock lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (signal_ != 0 && now - first_ > kEchoTime) std::_Exit(kSignalled + number);
  if (signal_ != 0) return;
  signal_ = number;
  first_ = now;
  stop_.request_stop();
  if (os::is_terminal(os::Output::Error)) std::cerr << '\n';
  say("stopping; interrupt again to quit without a report");
}

}  // namespace hindsight::cli
