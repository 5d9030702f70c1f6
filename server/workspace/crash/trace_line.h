#pragma once

// What one line of a pasted stack trace holds. Log prefixes differ from tool to tool, so nothing here depends on what
// a line starts with.

#include <optional>
#include <string>
#include <string_view>

#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

struct FoundFrame {
  StackFrame frame;
  /// The rest of the text, on either side.
  std::string_view before;
  std::string_view after;
};

/// The first frame of the text.
std::optional<FoundFrame> find_frame(std::string_view text);

struct Heading {
  enum class Role { Thrown, Cause, Suppressed };

  Role role = Role::Thrown;
  std::string_view type;
  std::string_view message;
};

/// The first exception that the text names.
std::optional<Heading> find_heading(std::string_view text);

/// The number in `... 10 more`.
std::optional<std::size_t> find_elision(std::string_view text);

/// For a line of logcat, its tag and thread, which tell the lines of one trace from those between them. Otherwise
/// empty.
std::string log_channel(std::string_view line);

}  // namespace hindsight::workspace
