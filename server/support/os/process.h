#pragma once

// The process, its standard streams and its signals. `posix/` and `windows/` each define all of it.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace hindsight::os {

/// Comes first in `main`. After it the standard streams carry UTF-8 unchanged, and a limit on the size of files makes a
/// write fail where it would have ended the process.
void prepare_process();

enum class Output { Standard, Error };

/// Whether a person watches it on a terminal that understands escape codes.
bool is_terminal(Output output);

/// Waits for some bytes, and returns how many came: 0 at the end of the input, and none after an error.
std::optional<std::size_t> read_standard_input(std::span<char> buffer);

/// Waits until all is written, past any buffer. False if nobody reads any more.
bool write_standard_output(std::string_view bytes);

bool is_alive(int process);

/// From now on, this thread gets little of a core that others want.
void give_way_to_other_threads();

enum class Signals {
  /// Ctrl-C, and a request to terminate.
  OfStopping,
  /// Those, and the loss of the terminal. A closed pipe only makes a write fail.
  OfServing,
};

/// While it lives, the signals do not end the process: another thread calls `react` with the number of each.
/// Make it while no other thread runs, and only one at a time.
class SignalWatch {
 public:
  SignalWatch(Signals signals, std::function<void(int)> react);
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hindsight::os
