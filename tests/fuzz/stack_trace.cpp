#include "workspace/crash/stack_trace.h"

#include <algorithm>
#include <string>

#include "fuzzing.h"
#include "support/text.h"
#include "workspace/crash/trace_line.h"

void hindsight::fuzz::exercise(std::string_view bytes) {
  const workspace::StackTrace trace = workspace::read_stack_trace(decode_text(bytes));
  expect(!trace.exceptions.empty(), "a trace has an exception");
  for (const workspace::Causes& causes : trace.exceptions) {
    expect(std::ranges::any_of(causes, [](const auto& thrown) { return !thrown.frames.empty(); }),
           "an exception has a frame");
    for (const workspace::StackFrame& frame : causes.back().frames) {
      const std::string text =
          "at " + frame.owner + "." + frame.method + "(" + frame.file + ":" + std::to_string(frame.line) + ")";
      const auto again = workspace::find_frame(text);
      // A longer name is cut.
      expect(text.size() > 1000 || (again && again->frame.owner == frame.owner && again->frame.line == frame.line),
             "a frame reads the same when it is written out");
    }
  }
}
