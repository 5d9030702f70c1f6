#include "cli/interruption.h"

#include <chrono>
#include <cstdlib>
#include <iostream>

#include <pthread.h>
#include <unistd.h>

#include "cli/process.h"

namespace hindsight::cli {
namespace {

/// `timeout` and build tools signal both a process and its group. Two signals so close together are one request.
constexpr std::chrono::milliseconds kEchoTime{300};

}  // namespace

Interruption::Interruption() {
  sigemptyset(&watched_);
  sigaddset(&watched_, SIGINT);
  sigaddset(&watched_, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &watched_, &blocked_before_);
  watcher_ = std::jthread([this](const std::stop_token& closing) { watch(closing); });
}

Interruption::~Interruption() {
  watcher_.request_stop();
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
  pthread_sigmask(SIG_SETMASK, &blocked_before_, nullptr);
}

int Interruption::signal() const {
  const std::scoped_lock lock(mutex_);
  return signal_;
}

void Interruption::ask_to_stop(int number) {
  // The lock keeps the run from reporting, and ending the process, before the notice is out.
  const std::scoped_lock lock(mutex_);
  signal_ = number;
  stop_.request_stop();
  if (is_terminal(STDERR_FILENO)) std::cerr << '\n';
  say("stopping; interrupt again to quit without a report");
}

void Interruption::watch(const std::stop_token& closing) {
  int number = 0;
  if (sigwait(&watched_, &number) != 0 || closing.stop_requested()) return;
  const auto first = std::chrono::steady_clock::now();
  ask_to_stop(number);
  while (sigwait(&watched_, &number) == 0 && !closing.stop_requested()) {
    if (std::chrono::steady_clock::now() - first > kEchoTime) std::_Exit(kSignalled + number);
  }
}

}  // namespace hindsight::cli
