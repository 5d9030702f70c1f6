#pragma once

#include <map>
#include <vector>

#include "engine/replay/failure.h"
#include "engine/replay/free_run.h"

namespace hindsight::engine {

/// Runs code along a path. Where the code cannot do as the path says, it notes a conflict and forces its way on, so
/// that one run shows all that the search has to look at more closely.
class GuidedRunner {
 public:
  /// `run_entry` runs the entry that starts at the step `next`, which may lie in the middle of another.
  GuidedRunner(const Semantics& semantics, const Goal& goal, const Path& path, Machine& machine, FreeRunner& free,
               std::function<Ending()> run_entry)
      : semantics_(semantics),
        model_(semantics.model),
        goal_(goal),
        path_(path),
        machine_(machine),
        free_(free),
        run_entry_(std::move(run_entry)) {}

  /// From the step `next` until the method ends or the goal is reached.
  Ending run(Frame& frame);

  std::size_t next = 0;
  /// Set if the run ended as the path promised.
  std::optional<RunFailure> failure;
  /// The callin inside which the path is about to start a callback, and the slots of its message.
  CallId enclosing;
  std::vector<Value> operands;
  /// Where the run went its own way without evident harm. One of these is to blame if nothing else is.
  std::vector<Point> deviations;

 private:
  Ending run_out(Frame& frame);
  std::optional<Ending> complete(Frame& frame, const PathStep& step);
  std::optional<Ending> take_detour(Frame& frame, const PathStep& step);
  std::optional<std::size_t> rejoining_step(Pc target, bool at_any_price) const;
  Ending call(Frame& frame, const PathStep& step);
  Ending call_out(Frame& frame, const PathStep& step);
  Ending call_remote_code(Frame& frame, const PathStep& step);
  Value raise(Frame& frame, const PathStep& step);
  bool rules_allow_throw(const model::Call& site, const Frame& frame, const Value& exception);
  void force(Frame& frame, const Conflict& conflict, Point point);

  const Semantics& semantics_;
  const model::Model& model_;
  const Goal& goal_;
  const Path& path_;
  Machine& machine_;
  FreeRunner& free_;
  std::function<Ending()> run_entry_;
  std::map<MethodId, std::vector<Pc>> post_dominators_;
};

}  // namespace hindsight::engine
