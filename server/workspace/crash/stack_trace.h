#pragma once

// Reads a stack trace out of whatever was pasted with it: a log, a crash reporter's export or the text of an issue.

#include <string>
#include <string_view>
#include <vector>

namespace hindsight::workspace {

struct StackFrame {
  /// Such as `demo.Ticker$1`.
  std::string owner;
  std::string method;
  /// What stands in the parentheses before the line: `Ticker.java`, `Unknown Source`, or nothing.
  std::string file;
  /// 0 if there is none. Without a source file it may be an address, or a line of a shrunk app.
  int line = 0;

  bool names_source_file() const { return file.ends_with(".java") || file.ends_with(".kt"); }
};

struct Throwable {
  /// Empty if only frames were pasted.
  std::string type;
  std::string message;
  /// The innermost first, with those that `... 10 more` stands for.
  std::vector<StackFrame> frames;
};

/// An exception and its causes, the root cause last.
using Causes = std::vector<Throwable>;

struct StackTrace {
  /// Those that are marked as fatal first, and otherwise in the order of the text. Never empty, and each has a frame.
  std::vector<Causes> exceptions;
};

/// `text` is as `decode_text` gives it. Throws `InputError` if it holds no frame.
StackTrace read_stack_trace(std::string_view text);

}  // namespace hindsight::workspace
