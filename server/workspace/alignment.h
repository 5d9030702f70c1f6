#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "workspace/compiled_lines.h"

namespace hindsight::workspace {

/// Where the code that was compiled from a file stands in its text as it is now. Lines count from 1.
///
/// It compares the names on each line with those in the bytecode, and remembers no earlier text. So it gives the same
/// answer in the editor and on the command line, whenever the file was saved.
class Alignment {
 public:
  /// Nothing has moved.
  Alignment() = default;
  Alignment(const CompiledLines& compiled, std::string_view text);

  /// A line whose code is gone stays with the one above it.
  int forward(int compiled_line) const;
  /// Whether `forward` is more than a guess, so that a comment there speaks of this code.
  bool is_found(int compiled_line) const;
  /// None if no code was compiled from the line.
  std::optional<int> backward(int line) const;

  /// No code is seen to have moved or gone. An edit within a line may still have been made.
  bool is_in_step() const { return is_in_step_; }
  /// There are signs that the code differs, and not only comments or layout. Dead code and an optimiser leave the same
  /// signs, so it counts only for a file that is known to have been saved after the build.
  bool has_other_code() const { return has_other_code_; }

  struct Target {
    int line = 0;
    bool is_found = false;
  };

 private:
  /// By compiled line.
  std::map<int, Target> targets_;
  bool is_in_step_ = true;
  bool has_other_code_ = false;
};

}  // namespace hindsight::workspace
