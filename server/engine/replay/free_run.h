#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "engine/replay/machine.h"

namespace hindsight::engine {

/// How a stretch of code ended.
struct Ending {
  enum class Kind : std::uint8_t {
    Returned,
    Threw,
    Arrived,    ///< At the instruction where it was to stop, or at the goal.
    Suspended,  ///< Its thread goes no further on the path.
    Stuck,      ///< It ran too long, or too deep.
  };
  Kind kind = Kind::Returned;
  Value value;
  /// For `Threw` and `Stuck`: the instruction that most directly led to it.
  Conflict culprit;

  /// The method is still running.
  bool is_open() const { return kind == Kind::Arrived || kind == Kind::Suspended; }
};

bool is_jump(const program::Operation& operation);

/// How a run makes the choices that the framework has and the path leaves open.
struct Strategy {
  /// 0 takes the shortest way out of a method, 1 the longest at first, and others a mixture.
  unsigned variant = 0;
  /// The path is only a hint: a method in which no step matters runs freely, and so does code that goes another way.
  bool loose = false;
  /// Code that runs freely is stuck once the history is this long.
  std::size_t most_events = 1000;
  /// The ways that led an earlier run into a crash, and those that only came before one.
  std::set<Way> avoided;
  std::set<Way> suspected;
};

/// Runs code that the path says nothing about.
class FreeRunner {
 public:
  /// Offered each static initialiser before it runs freely. True if it ran it.
  using Interceptor = std::function<bool(MethodId)>;

  FreeRunner(const Semantics& semantics, Machine& machine, const Strategy& strategy, const Deadline& deadline,
             Interceptor intercept)
      : model_(semantics.model),
        machine_(machine),
        strategy_(strategy),
        deadline_(deadline),
        intercept_(std::move(intercept)) {}

  Ending run(Frame& frame, Pc from, Pc until = model::kNoWay);
  /// Runs the call at `pc`, and puts its result in the frame. `step` is the path's, if it has the call.
  Ending call(Frame& frame, Pc pc, const PathStep* step);

  /// Makes the jump at `pc` go to `next`, if it can.
  bool steer(const Frame& frame, Pc pc, Pc next);
  /// Where the jump at `pc` goes.
  Pc follow(Frame& frame, Pc pc);
  /// Where an exception at `pc` goes; `kNoWay` if out of the method.
  Pc handler_for(const Frame& frame, Pc pc, const Value& exception) const;
  bool is_doubtful(const Frame& frame, Pc pc) const;
  const Strategy& strategy() const { return strategy_; }

 private:
  bool is_worn_out();
  void blame_choice(Conflict& crash, std::uint32_t cause) const;
  Ending step(Frame& frame, Pc& pc, std::optional<Conflict>& last_turn);

  const model::Model& model_;
  Machine& machine_;
  const Strategy& strategy_;
  const Deadline& deadline_;
  Interceptor intercept_;
  std::set<Point> roamed_;
  /// The jumps that could have gone another way, and where they went.
  std::vector<Way> choices_;
  std::map<MethodId, std::vector<std::uint32_t>> distances_;
  std::size_t steps_ = 0;
  int depth_ = 0;
};

}  // namespace hindsight::engine
