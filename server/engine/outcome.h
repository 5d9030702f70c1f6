#pragma once

// What verifying one assertion found. Plain data, which outlives the app and the rules, apart from `proof`.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/replay/witness.h"

namespace hindsight::engine {

enum class Verdict { Refuted, Alarm, Unknown };

class Proof;

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// One sentence for the developer, such as "`clock` can be null here".
  std::string message;
  /// The rules that the verdict and `unreachable` rest on; for an unknown, those in force when the search stopped.
  std::vector<std::string> rules;

  // Alarm.
  Witness witness;
  bool replayed = false;

  // Refuted.
  bool unreachable = false;
  /// What the proof took for granted that could be false, a sentence each.
  std::vector<std::string> assumes;
  /// A history that the rules allow and that reaches the line, if the search for one got that far.
  std::optional<logic::History> reaching;
  /// Set if a certificate was asked for.
  std::optional<bool> certified;

  // Unknown.
  int depth = 0;
  std::string reason;
  /// A larger budget may give a verdict.
  bool out_of_budget = false;
  /// The candidate histories that the rules were asked about.
  std::vector<logic::SharedHistory> judged;

  /// The invariant map, if `Options::keep_proof` asked for it. It keeps the system alive.
  std::shared_ptr<const Proof> proof;
};

}  // namespace hindsight::engine
