#pragma once

#include <map>
#include <set>
#include <vector>

#include "engine/replay/framework.h"
#include "engine/replay/guided_run.h"
#include "logic/monitor.h"

namespace hindsight::engine {

/// Runs the app forwards along a path, and fills in what the search skipped: callees that do not matter, and the
/// callbacks that the rules demand before those of the path. That spares the search most of the lifecycle.
class Replay {
 public:
  /// A run during which the deadline passes means nothing.
  Replay(const Semantics& semantics, logic::Universe& universe, const Goal& goal, const Path& path,
         const Strategy& strategy, const Deadline& deadline);

  const Machine& machine() const { return machine_; }
  const GuidedRunner& run() const { return guided_; }
  const logic::History& history() const { return history_; }
  const std::vector<logic::Violation>& violations() const { return violations_; }

 private:
  void start_application();
  Ending run_entry();
  void run_stubbed(PathStep step);
  bool run_early(EntryId entry);
  void run_out_of_turn(std::size_t first);
  bool waits_for_use(std::size_t step) const;
  Ending run_inner_entry();
  bool run_pending_initialiser(MethodId method);
  bool initialise_on_use(MethodId method);
  void initialise_unasked(MethodId method);
  MethodId initialiser_at(std::size_t step) const;
  std::size_t end_of_entry(std::size_t start) const { return start + path_[start].length; }

  bool is_whole(std::size_t start) const;
  std::vector<Value> slots_for(const PathStep& step);
  bool has_essential_code(std::size_t first) const;
  bool is_optional(const model::Entry& entry) const;
  bool clear_the_way(const PathStep& step, const std::vector<Value>& slots, bool optional);
  bool run_filler(EntryId id, const Value& receiver, Start start = Start::Between);

  const Semantics& semantics_;
  const Path& path_;
  Machine machine_;
  FreeRunner free_;
  Framework framework_;
  GuidedRunner guided_;
  /// The initialisers that the path has as entries, by their first step. They run when the code first needs them.
  std::map<MethodId, std::size_t> pending_initialisers_;
  /// The first steps of the entries that have run ahead of their turn.
  std::set<std::size_t> run_early_;
  logic::History history_;
  std::vector<logic::Violation> violations_;
};

}  // namespace hindsight::engine
