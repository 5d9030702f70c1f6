#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "logic/history.h"
#include "oracle/rulebook.h"

namespace hindsight::oracle {

/// A witness, as the messages that a run must produce: every callback, and the callins that rules name. Each is on its
/// thread, and each callback is as deep as the witness says, inside the call that it says.
/// Its objects are roles, and each is played by one object of the run, of the same class.
class Script {
 public:
  /// With `literally`, an object that the witness leaves unnamed is a role too. Otherwise any value will do for it.
  Script(const logic::History& witness, const Rulebook& rules, Failure failure, bool literally);

  /// Adds the witness's foreign objects to a world that has just begun.
  void cast_foreign_objects(World& world) const;
  std::size_t count_roles(Type made_as) const { return std::ranges::count(roles_, made_as, &Object::made_as); }

  /// Advances the world's progress, unless the message departs from the script.
  bool follow(const Message& message, std::size_t thread, World& world) const;
  std::size_t count_threads() const { return threads_; }
  Failure failure() const { return failure_; }
  bool is_at_end(const World& world) const { return world.progress == lines_.size(); }

 private:
  struct Line {
    Event event;
    Method method;
    /// Empty for a value that the witness leaves open.
    Slots<std::optional<Bits>> slots;
    std::size_t thread;
    int depth;
    /// The call that runs a nested callback.
    std::optional<Method> caller;
  };

  static bool is_in_place(const Line& line, const Thread& thread);
  bool plays(Bits object, Bits role, World& world) const;

  const Rulebook& rules_;
  Failure failure_;
  std::vector<Object> roles_;
  std::vector<Line> lines_;
  std::size_t threads_ = 1;
};

}  // namespace hindsight::oracle
