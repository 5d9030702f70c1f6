#pragma once

#include <optional>
#include <vector>

#include "engine/replay/world.h"

namespace hindsight::engine {

/// How a witness's history is tied to the app's code, and what else its run saw.
struct RunFacts {
  /// For each message: its call, or the start of its callback's code if it has any.
  std::vector<Point> points;
  /// For each object: where the app made it, if it did.
  Table<logic::ObjectId, SiteId> sites;
  /// A field of an app object, at the time of the failure.
  struct Holding {
    logic::ObjectId holder;
    FieldId field;
    logic::ObjectId held;
  };
  std::vector<Holding> holdings;

  int failing_thread = 0;
  /// The callins of the outermost callback in which the failure comes.
  std::vector<Point> last_callins;
  Blame blame;
  /// The last message before the app wrote the null.
  std::optional<std::size_t> null_written_after;
  /// Where code that the run only filled in crashed, or did not end.
  Point earlier_crash;
  /// See `Machine::last_guess`.
  Point last_guess;
};

}  // namespace hindsight::engine
