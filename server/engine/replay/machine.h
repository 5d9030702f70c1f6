#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "engine/replay/locks.h"
#include "engine/replay/online_monitor.h"
#include "engine/replay/path.h"

namespace hindsight::engine {

struct Frame {
  MethodId method;
  std::vector<Value> registers;
  /// The exception that led to the current handler.
  Value thrown;
  /// As `Value::cause`, for the way that the method has taken.
  std::uint32_t cause = 0;
  /// How often it has come to each jump.
  std::map<Pc, int> visits;

  Value get(Register holder) const { return holder ? registers[holder.index] : Value(); }
};

/// A jump, and where it went.
using Way = std::pair<Point, Pc>;

/// Where a run could not do as its path says.
struct Conflict {
  Point point;
  /// It may be the run's own guess that is at fault, and not the path.
  bool doubtful = false;
  bool in_free_code = false;
  int stage = 0;
  /// In code that ran freely: the calls that led there from the path.
  std::vector<Point> calls;
  /// A way that the framework's choice decided, and without which it may not have come about.
  std::optional<Way> choice;
  /// The values at fault depend on that choice. Otherwise it is merely a recent one.
  bool is_caused = false;
};

/// A rule that made the run do something that is not on its path.
struct Demand {
  RuleId rule;
  int stage = 0;
  /// What it did may have undone something that the path needs.
  bool interferes = false;
};

/// Runs single instructions forwards, and plays the framework's part in callins. Control flow is up to its user.
class Machine {
 public:
  Machine(const Semantics& semantics, logic::Universe& universe);

  World world;
  Locks locks;
  std::vector<Event> events;
  std::vector<Conflict> conflicts;
  std::vector<Demand> demands;
  BitSet executed;
  /// Every callin, whether or not it is an event, after its stage.
  std::vector<std::pair<int, Point>> callins;
  /// The last jump that turned on what a library returned, and that nothing had decided yet.
  Point last_guess;
  /// Counts the path's entries.
  int stage = 0;
  /// That of the running code's messages.
  Level level;
  /// The start of the running thread's outermost callback, or where one would be.
  struct Mark {
    std::size_t event = 0;
    int hand_overs = 0;
  };
  Mark entry_start;
  /// How many entries the main thread is in.
  int entries_on_main = 0;
  /// The initialisers that have run although no code has used their class yet, and the hand-overs that each made.
  std::map<MethodId, std::pair<int, int>> unasked_initialisers;

  /// Where code that the path skips changed something that the path depends on.
  std::vector<Conflict> disturbances;
  /// While such code runs: what the path depends on, and the calls that led from the path to the running method.
  const Cube* depended_on = nullptr;
  std::vector<Point> calls;

  /// Makes a new object of the domain, if it has views or fragments, which the framework makes at any time.
  std::function<std::optional<Value>(const Domain&)> inflate;

  /// Runs the callbacks that a `must run` rule demands of the callin whose event was the last.
  std::function<void(const model::Call&, const Frame&)> run_required;
  /// Runs what another thread has to finish before the callin whose event was the last can return.
  std::function<void()> run_awaited;

  void start_entry() { entry_start = {events.size(), world.hand_overs()}; }
  void note(Conflict conflict) {
    conflict.stage = stage;
    conflicts.push_back(std::move(conflict));
  }
  void note(const std::vector<RuleId>& rules, bool interfere);
  OnlineMonitor monitor() { return {semantics_.system, world, events}; }
  /// What the framework passes to a callback of which the path says nothing.
  std::vector<Value> any_slots(const model::Entry& entry, const Value& receiver);

  Frame make_frame(MethodId method, const std::vector<Value>& arguments);
  /// Runs an instruction that is no call and no jump. Returns the type of the exception that it throws, if it does.
  /// `step` is null where the path does not say.
  TypeId execute(Frame& frame, Pc pc, const PathStep* step);
  /// The app method that the call runs on its non-null receiver; none for a callin.
  MethodId target_of(const model::Call& call, const Frame& frame);
  std::vector<Value> arguments_of(const model::Call& call, const Frame& frame) const;
  /// Runs a callin up to its return, and gives its result.
  Value call_framework(const model::Call& call, const Frame& frame, const PathStep* step);
  /// The two ends of a callin inside which the path has callbacks. Its message has the result that it `promised`.
  Value call_out(const model::Call& call, const Frame& frame, const PathStep& step);
  Value return_from(const model::Call& call, const PathStep& step, const Value& promised);
  void hand_over_arguments(const model::Call& call, const Frame& frame);
  Event callin_event(const model::Call& call, const Frame& frame, const Value& result);

  /// What the framework supplies at `point`: the path's choice in `slot` if there is one, or else any of `domain`.
  Value supply(const PathStep* step, std::size_t slot, const Domain& domain, Point point, Blame blame = {});
  /// Ties the identity of one of the step's choices to the value, unless it has one already.
  void remember(const PathStep* step, const Value& value, std::size_t slot = 0);
  /// Ties the identities of the step to the values in the frame.
  void recognise(const PathStep& step, const Frame& frame);
  void hand_over(const Value& value);
  /// The object that the value is; empty if it is null.
  std::optional<Value> dereference(const Value& value);
  /// The framework has the object only from an initialiser that nothing has started yet.
  bool is_premature(const Value& value) const;

 private:
  class Execution;

  void note_disturbance(Point point) { disturbances.push_back({.point = point, .stage = stage, .calls = calls}); }
  void cross_lock(const Frame& frame, Point point);
  std::optional<Value> conjure(const Value& value);
  Value result_of(const model::Call& call, const PathStep* step);
  Value start_callin(const model::Call& call, const Frame& frame, const PathStep* step, bool encloses);
  Value copy_of(const Value& original, const Value& result);
  void heed_rules(bool followed);

  const Semantics& semantics_;
  const model::Model& model_;
  std::map<FieldId, Value> statics_;
  std::map<std::int64_t, Value> identities_;
};

}  // namespace hindsight::engine
