#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "logic/history.h"
#include "oracle/rulebook.h"

namespace hindsight::oracle {

/// A witness, as the messages that a run must produce: every callback, and the callins that rules name.
/// Its objects are roles, and each is played by one object of the run, of the same class.
class Script {
 public:
  /// With `literally`, an object that the witness leaves unnamed is a role too. Otherwise any value will do for it.
  Script(const logic::History& witness, const Rulebook& rules, Failure failure, bool literally);

  /// Adds the witness's foreign objects to a world that has just begun.
  void cast_foreign_objects(World& world) const;
  std::size_t count_roles(Type made_as) const { return std::ranges::count(roles_, made_as, &Object::made_as); }

  /// Advances the world's progress, unless the message departs from the script.
  bool follow(const Message& message, World& world) const;
  Failure failure() const { return failure_; }
  bool is_at_end(const World& world) const { return world.progress == lines_.size(); }

 private:
  struct Line {
    Event event;
    Method method;
    /// Empty for a value that the witness leaves open.
    Slots<std::optional<Bits>> slots;
  };

  bool plays(Bits object, Bits role, World& world) const;

  const Rulebook& rules_;
  Failure failure_;
  std::vector<Object> roles_;
  std::vector<Line> lines_;
};

}  // namespace hindsight::oracle
