#pragma once

// One chain of the invariant map, from an initial cube to the goal, as a script for a forward run.

#include <vector>

#include "engine/search/invariant_map.h"

namespace hindsight::engine {

/// A value that a step makes or chooses, as the search saw it.
struct Choice {
  /// A constant; a variable, numbered across the whole path, that is the same value wherever it occurs; or a wildcard.
  Term identity;
  Domain domain;
  std::vector<std::int64_t> excluded;
};

/// Where an entry starts.
enum class Start : std::uint8_t {
  Between,       ///< Between the main thread's callbacks, or beside one that is suspended.
  Nested,        ///< Inside the callin of the latest `CallOut`.
  Interrupting,  ///< On another thread, in the middle of the running code.
};

struct PathStep {
  Move move = Move::Complete;
  /// The instruction, or the start of the entry's method.
  Point point;
  /// Where control goes in the same method; `kNoWay` if it leaves.
  Pc next = model::kNoWay;
  /// For `Call`.
  MethodId callee;
  EntryId entry;
  /// For a step that starts an entry: where, on whose thread, and how many steps it has up to its end or the path's.
  Start start = Start::Between;
  NestId nest;
  Lane lane = Lane::Main;
  std::size_t length = 1;
  /// Its thread goes no further.
  bool suspends = false;
  /// See `Transition::is_remote`. An entry starts so inside code that the path does not show.
  bool is_remote = false;
  /// For `Stub`: see `Transition::example`.
  logic::MessageKind kind = logic::MessageKind::Callin;
  const logic::MessageForm* example = nullptr;
  /// For `Resume` and `Leave`.
  bool throwing = false;
  TypeId exception;
  bool by_itself = false;
  /// The step changes what the search requires, so a run must not go around it.
  bool essential = false;
  /// The cube just before it.
  const State* before = nullptr;
  /// See `Transition::values`.
  std::vector<Choice> choices;
  /// The identities of what registers hold just before it.
  std::vector<std::pair<Register, Term>> holdings;
};

inline bool starts_entry(const PathStep& step) {
  return step.move == Move::Enter || step.move == Move::Imply || step.move == Move::Stub;
}

using Path = std::vector<PathStep>;

Path unfold_path(const Semantics& semantics, const Goal& goal, const InvariantMap& map, NodeId initial);

}  // namespace hindsight::engine
