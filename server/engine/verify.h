#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "engine/outcome.h"
#include "model/assertion.h"

namespace hindsight::engine {

enum class Entailment {
  Matching,  ///< By matching facts, with Z3 as the second tier.
  Smt,       ///< Always by Z3, as the paper does.
};

struct Options {
  /// For the search. A certificate takes the time that it needs.
  std::chrono::duration<double> budget{10.0};
  Entailment entailment = Entailment::Matching;
  /// A message with this many sources in the app is supposed before it is traced. That affects only the time taken.
  std::size_t commonplace = 3;
  bool certify = false;
  /// With `certify`: receives each obligation as an SMT-LIB script, whose expected answer is `unsat`.
  std::function<void(const std::string& script)> on_obligation;
  bool keep_proof = false;
};

/// Asks whether any history that the rules allow makes the assertion fail. Any number of threads may do so at once.
/// The verdict depends on time only in that running out of it, or of memory, or being cancelled, gives `Unknown`.
Outcome verify(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
               const Options& options, const std::stop_token& cancellation = {});

}  // namespace hindsight::engine
