#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "engine/outcome.h"
#include "engine/search/entailment.h"
#include "model/assertion.h"

namespace hindsight::engine {

struct Options {
  /// For the search: as much work as any machine does in this time. A certificate takes what it needs.
  std::chrono::duration<double> budget{10.0};
  /// The clock limits the search as well, and a budget below the default limits nothing else.
  bool is_timed = true;
  Entailment entailment = Entailment::Matching;
  /// A message with this many sources in the app is stubbed before it is traced. That affects only the time taken.
  std::size_t commonplace = 3;
  bool certify = false;
  /// With `certify`: receives each obligation as an SMT-LIB script, whose expected answer is `unsat`.
  std::function<void(const std::string& script)> on_obligation;
  bool keep_proof = false;
  /// An effect that this many methods can lead to is widespread. That affects only the time taken.
  std::size_t widespread = 100;
  /// Callbacks inside calls are tried as early as any others, since a witness is known to need one.
  bool expects_nesting = false;
  /// For a likely alarm. Each try models the app again.
  bool seeks_fix = true;
};

/// Asks whether any history that the rules allow makes the assertion fail. Any number of threads may do so at once.
/// The verdict depends on the machine only in that running out of time or memory, or being cancelled, gives `Unknown`.
Outcome verify(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
               const Options& options, const std::stop_token& cancellation = {});

}  // namespace hindsight::engine
