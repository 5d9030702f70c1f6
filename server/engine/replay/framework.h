#pragma once

#include <vector>

#include "engine/replay/free_run.h"

namespace hindsight::engine {

/// Plays the framework in a forward run: it starts entries, on the right thread and as far as the rules allow.
class Framework {
 public:
  Framework(const Semantics& semantics, Machine& machine, FreeRunner& free);

  /// The callbacks of the application that are `startup`. Most code relies on what they set up.
  std::vector<EntryId> startup_callbacks() const;

  /// Each callback that is not on the main thread gets a thread of its own.
  Level level_for(EntryId id, Start start, Lane lane = Lane::Main) const;
  /// Adds the callback's message.
  void announce(const model::Entry& entry, const std::vector<Value>& slots, Level level);
  Frame frame_for(const model::Entry& entry, const std::vector<Value>& slots) const;
  /// Runs the code of an entry whose own messages stand at this level.
  Ending run_at(Level level, const model::Entry& entry, const std::function<Ending()>& code);
  void record_return(const model::Entry& entry, std::vector<Value> slots, const Value& result, Level level);

  /// Runs an entry that has been announced, and of whose code no path says anything.
  void run_freely(const model::Entry& entry, const std::vector<Value>& slots, Level level);
  /// Runs a callback with any arguments. False if the rules do not allow it.
  bool run_if_allowed(EntryId id, const Value& receiver, Start start = Start::Between);

 private:
  bool run_if_allowed(const model::Entry& entry, const std::vector<Value>& slots, Level level);
  std::optional<Value> inflate(const Domain& domain);
  void run_required(const model::Call& call, const Frame& frame);
  void run_awaited();

  const model::System& system_;
  Machine& machine_;
  FreeRunner& free_;
};

inline Point start_of(const model::Entry& entry) { return entry.method ? Point{entry.method, 0} : Point(); }

}  // namespace hindsight::engine
