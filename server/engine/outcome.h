#pragma once

// What verifying one assertion found. Plain data, which outlives the app and the rules, apart from `proof`.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/replay/witness.h"

namespace hindsight::engine {

enum class Verdict { Refuted, Alarm, Unknown };

/// From the best alarms to the worst.
enum class Likelihood {
  Likely,    ///< The witness is replayed and keeps the usual rules, and the framework is known to make its steps.
  Rare,      ///< Every failing history needs an unusual step.
  Doubtful,  ///< The witness leans on something that is not modelled.
};

/// A change to the app's source, after which its line is refuted.
struct Fix {
  enum class Edit {
    Guard,     ///< Before the statement on the line, return from the method or lambda if `code` is true.
    Insert,    ///< Before the statement on the line, add the statement `code`.
    Override,  ///< To the class of the location, add the callback `subject`, with its `super` call and then `code`.
    Replace,   ///< On the line, put `code` for `subject`.
  };

  /// Such as "call `handler.removeCallbacks(tick)` in onStop".
  std::string text;
  Edit edit = Edit::Guard;
  model::Location location;
  /// In the language of the location's file, and without a final `;`: `!isAdded()`, `load?.cancel(true)`.
  std::string code;
  /// The name of a callback with no parameters and no result, or the text that is replaced.
  std::string subject;
};

/// A remark on a place in the app.
struct Note {
  std::string text;
  model::Location location;
};

class Proof;
struct Footprint;

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// One sentence for the developer, such as "`clock` can be null here".
  std::string message;
  /// The rules that the verdict and `unreachable` rest on; for an unknown, those in force when the search stopped.
  std::vector<std::string> rules;
  /// The nodes that its searches made, all told.
  std::size_t nodes = 0;

  // Alarm.
  Witness witness;
  bool replayed = false;
  /// Empty if the alarm was not assessed, as in the report of an older release. It then counts as likely.
  std::optional<Likelihood> likelihood;
  /// Why it is no more than rare or doubtful: "only if a tap lands after `onStop`".
  std::string likelihood_reason;
  /// How much has to come together for the failure. Of two alarms that are as likely, the lesser ranks first.
  int effort = 0;
  /// An earlier line of the witness's last callback that crashes first.
  std::optional<model::Location> hidden_by;
  /// The tests that the witness passes on its way, although they look as if they prevented the failure.
  std::vector<Note> weak_guards;
  std::optional<Fix> fix;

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
  /// With it: what its searches have read, and what those for `unreachable` have. They point into the system.
  std::shared_ptr<const Footprint> footprint;
  std::shared_ptr<const Footprint> reach_footprint;

  /// It is an alarm of this likelihood or a better one.
  bool is_at_least(Likelihood least) const {
    return verdict == Verdict::Alarm && likelihood.value_or(Likelihood::Likely) <= least;
  }
};

/// Visits every place in the app that the outcome names. No text of an outcome has a line number in it.
template <class SomeOutcome, class Visit>
void for_each_place(SomeOutcome& outcome, const Visit& visit) {
  for (auto& step : outcome.witness.steps) {
    visit(step.location);
    for (auto& action : step.actions) visit(action.location);
  }
  for (auto& listener : outcome.witness.listeners) visit(listener.location);
  for (auto& guard : outcome.weak_guards) visit(guard.location);
  if (outcome.hidden_by) visit(*outcome.hidden_by);
  if (outcome.fix) visit(outcome.fix->location);
}

}  // namespace hindsight::engine
