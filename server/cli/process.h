#pragma once

// How the program talks to its terminal, and how it ends.

#include <string_view>

namespace hindsight::cli {

enum ExitStatus {
  kAllRefuted = 0,
  kAlarm = 1,
  kBadInput = 2,
  kUndecided = 3,
  /// Plus the number of the signal, as shells report it.
  kSignalled = 128,
};

/// Writes `hindsight: message` to standard error, as text that a terminal does not obey.
void say(std::string_view message);

/// Flushes standard output and ends the process without running destructors, which take long for a large app.
/// If the output could not be written, the status is `kBadInput`.
[[noreturn]] void finish(int status);

}  // namespace hindsight::cli
