#pragma once

#include <optional>
#include <vector>

#include "engine/replay/recording.h"

namespace hindsight::engine {

/// Helps the framework of a forward run to keep the rules, wherever the path leaves it a choice.
/// Each question is about the last event.
class OnlineMonitor {
 public:
  /// Callbacks on one object.
  struct Prerequisite {
    Value receiver;
    std::vector<EntryId> entries;
  };

  OnlineMonitor(const model::System& system, World& world, const std::vector<Event>& events)
      : system_(system), world_(world), events_(events) {}

  std::vector<RuleId> broken() const;
  /// The framework holds the object, and knows it as one of these.
  bool is_among(const Value& object, const Domain& receivers) const;

  /// Decides the undecided values of the event so that it breaks as few rules as can be. Returns the rules that left
  /// it no free choice.
  std::vector<RuleId> choose_values();

  /// Callbacks that, inserted before the event at `position`, would let the event break fewer rules.
  /// With `only_empty`, none of them has any app code.
  std::optional<Prerequisite> find_prerequisite(std::size_t position, bool only_empty) const;

 private:
  std::vector<RuleId> applicable_rules() const;
  std::vector<RuleId> choose_value(std::size_t slot, const std::vector<RuleId>& rules);
  std::vector<EntryId> enablers(const std::vector<RuleId>& broken, const Value& object, bool only_empty) const;

  const model::System& system_;
  World& world_;
  const std::vector<Event>& events_;
};

}  // namespace hindsight::engine
