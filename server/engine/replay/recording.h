#pragma once

#include <optional>
#include <span>
#include <vector>

#include <boost/unordered/unordered_flat_map.hpp>

#include "engine/replay/world.h"
#include "logic/history.h"

namespace hindsight::engine {

/// Where in a history something stands. See `logic::Message`.
struct Level {
  int thread = 0;
  int depth = 0;

  Level inner() const { return {thread, depth + 1}; }
  friend bool operator==(Level, Level) = default;
};

/// A message of a forward run.
struct Event {
  logic::MessageKind kind = logic::MessageKind::Callback;
  const logic::MessageForm* form = nullptr;
  std::vector<Value> slots;
  /// The call, or the start of the callback's code if it has any.
  Point point;
  /// The failure depends on it or, for a callback, on something in its code.
  bool essential = false;
  /// Which of the path's entries it belongs to or leads up to.
  int stage = 0;
  Level level;
  /// The call is the failure, so it has no result.
  bool throws = false;
  /// The fields that the app then wrote and that the failure depends on.
  struct Write {
    Point point;
    Value value;
    Level level;
  };
  std::vector<Write> writes;
};

/// Writes events as a history that the monitor can judge. Values that are still undecided are previewed.
class Transcript {
 public:
  Transcript(const model::System& system, const World& world, const std::vector<Event>& events);
  /// Only the events that these rules on the last one can depend on. There must be one.
  static Transcript abridged(const model::System& system, const World& world, const std::vector<Event>& events,
                             std::span<const RuleId> rules);

  const logic::History& history() const { return history_; }
  /// The value as the history has it, if it is a constant or the history mentions it.
  std::optional<logic::Value> find(const Value& value, logic::Sort sort) const;
  const Value& value_of(logic::ObjectId object) const { return uses_[object].value; }
  /// Gives a name to each object that receives a message or occurs twice.
  void name_objects();

 private:
  void add(const Event& event);
  logic::Value convert(const Value& value, const logic::Shape::Test& slot);
  logic::ObjectId add_object(const Value& value);
  void add_type_names(Symbol type, std::vector<std::string>& names) const;
  void note_exemptions(const Event& event, logic::ObjectId receiver);

  const model::System& system_;
  const World& world_;
  logic::History history_;
  boost::unordered_flat_map<std::pair<Value::Kind, std::int64_t>, logic::ObjectId> ids_;
  struct Use {
    Value value;
    Symbol type;
    int weight = 0;
  };
  Table<logic::ObjectId, Use> uses_;
};

}  // namespace hindsight::engine
