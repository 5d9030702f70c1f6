#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "logic/history.h"
#include "model/assertion.h"
#include "support/bit_set.h"

namespace hindsight::engine {

/// Something that app code did and the failure depends on, such as "sets `clock` to null".
struct Action {
  std::string text;
  model::Location location;
  /// Those of a call that stood in its place. After a nested callback or another thread, they are not its step's.
  int thread = 0;
  int depth = 1;
};

/// One message of a witness.
struct Step {
  logic::MessageKind kind = logic::MessageKind::Callback;
  /// The method as the framework declares it.
  std::string name;
  /// Such as `ticker1.onStart()`.
  std::string text;
  /// The receiver's name, or the class of a static method.
  std::string object;
  /// For a callback that the app does not override: the start of the receiver's class if that is app code, else the
  /// assertion's own location.
  model::Location location;
  /// Its index in `Witness::history`.
  std::size_t position = 0;
  /// What the app did between this message and the next step.
  std::vector<Action> actions;
  /// The rules whose target this message matches.
  std::vector<std::string> rules;
  /// The callback is there only because the rules demand it before another: it does nothing that matters.
  bool filler = false;
  /// A callback for which the app has no code.
  bool inherited = false;
  /// As in `logic::Message`.
  int thread = 0;
  int depth = 0;
};

/// An object whose class has no name in the source, as people would speak of it.
struct Listener {
  /// Its name in the steps.
  std::string object;
  /// Such as "the click listener".
  std::string role;
  /// Where it is written.
  model::Location location;
};

struct RunFacts;

struct Witness {
  /// Oldest first: each callback's entry, the callins that matter, and its return. The failing callback does not
  /// return, nor do those around it or those that other threads are still in. Callins in a constructor or static
  /// initialiser that the framework runs stand outside any callback.
  std::vector<Step> steps;
  /// The history that the monitor accepted: the steps, and every other callin whose method a rule names.
  /// If the failure is a call that throws, that call is the last message.
  logic::History history;
  /// The same for alarms that have one cause, and readable: "`clock` is set to null in Ticker.onStop".
  std::string cause;
  std::vector<Listener> listeners;
  /// What a person does to bring it about, a sentence each: "Open FeedActivity.", "Tap `R.id.refresh`."
  std::vector<std::string> instructions;
  /// The methods that the run executed, in the model that it ran on.
  BitSet executed;
  /// What the run knew besides. It refers to the model, so it is dropped once the alarm has been assessed.
  std::shared_ptr<const RunFacts> facts;
};

}  // namespace hindsight::engine
