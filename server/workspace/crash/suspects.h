#pragma once

// From an exception and its top app frame to the assertions whose failure it may be.

#include <string>
#include <vector>

#include "model/system.h"
#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

struct Suspects {
  /// Without its package.
  std::string exception;
  /// With the trace's stack. Never empty. Where no check speaks of the exception, they ask how its place is reached.
  std::vector<model::Assertion> assertions;
  /// The library method that threw, such as `Integer.parseInt`, if one did.
  std::string thrower;
  /// How the trace differs from this build, if it does.
  std::string mismatch;
};

/// Throws `InputError` if the trace is of another app, or of code that this build lacks.
Suspects find_suspects(const model::System& system, const StackTrace& trace);

/// The assertions of every check on a file, every dereference included.
std::vector<model::Assertion> all_assertions_in(const model::System& system, const std::string& file,
                                                bool even_if_caught);

/// The method, field or class that the instruction names, or nothing.
std::string_view member_at(const model::Model& model, model::Point point);

}  // namespace hindsight::workspace
