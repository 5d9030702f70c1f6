#include "support/os/process.h"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <thread>
#include <utility>

#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

namespace hindsight::os {
namespace {

/// After a failed read or write. The parent may have left the descriptor non-blocking.
bool can_retry(int descriptor, short readiness) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd awaited{.fd = descriptor, .events = readiness};
  poll(&awaited, 1, -1);
  return true;
}

}  // namespace

void prepare_process() { std::signal(SIGXFSZ, SIG_IGN); }

bool is_terminal(Output output) {
  const char* kind = std::getenv("TERM");
  return isatty(output == Output::Standard ? STDOUT_FILENO : STDERR_FILENO) != 0 &&
         (kind == nullptr || std::string_view(kind) != "dumb");
}

std::optional<std::size_t> read_standard_input(std::span<char> buffer) {
  do {
    if (const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size()); count >= 0) return count;
  } while (can_retry(STDIN_FILENO, POLLIN));
  return std::nullopt;
}

bool write_standard_output(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (count < 0 && !can_retry(STDOUT_FILENO, POLLOUT)) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

bool is_alive(int process) { return kill(process, 0) == 0 || errno == EPERM; }

void give_way_to_other_threads() {
#ifdef __APPLE__
  pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
#else
  // On Linux each thread has a niceness of its own.
  constexpr int kNiceness = 10;
  setpriority(PRIO_PROCESS, gettid(), kNiceness);
#endif
}

/// The signals are blocked for every thread that starts later, and the watcher takes them.
struct SignalWatch::State {
  sigset_t watched{};
  sigset_t blocked_before{};
  std::atomic<bool> closing = false;
  std::thread watcher;
};

SignalWatch::SignalWatch(Signals signals, std::function<void(int)> react) : state_(std::make_unique<State>()) {
  sigemptyset(&state_->watched);
  sigaddset(&state_->watched, SIGINT);
  sigaddset(&state_->watched, SIGTERM);
  if (signals == Signals::OfServing) {
    sigaddset(&state_->watched, SIGHUP);
    std::signal(SIGPIPE, SIG_IGN);
  }
  pthread_sigmask(SIG_BLOCK, &state_->watched, &state_->blocked_before);
  state_->watcher = std::thread([&state = *state_, react = std::move(react)] {
    for (int number = 0; sigwait(&state.watched, &number) == 0 && !state.closing;) react(number);
  });
}

SignalWatch::~SignalWatch() {
  state_->closing = true;
  // NOLINTNEXTLINE(bugprone-bad-signal-to-kill-thread): the watcher waits for it.
  pthread_kill(state_->watcher.native_handle(), SIGTERM);
  state_->watcher.join();
  pthread_sigmask(SIG_SETMASK, &state_->blocked_before, nullptr);
}

}  // namespace hindsight::os
