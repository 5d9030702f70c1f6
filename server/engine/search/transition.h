#pragma once

#include <optional>
#include <vector>

#include "engine/search/question.h"
#include "engine/search/relevance.h"
#include "logic/subsumption.h"

namespace hindsight::engine {

/// A cube, with what the search has worked out about it. Many positions share one.
struct State {
  explicit State(Cube facts) : cube(std::move(facts)), outline(cube) {}

  Cube cube;
  logic::Outline outline;
  mutable std::optional<Concerns> concerns;
  mutable std::optional<FactEffects> effects;
  mutable std::optional<model::ThreadSet> interferers;
  /// Of the first `compared` states between callbacks, those that cover it. See `Coverage`.
  mutable std::vector<std::uint32_t> covers;
  mutable std::uint32_t compared = 0;
};

/// What happens, read forwards.
enum class Move : std::uint8_t {
  Fail,      ///< The goal is reached.
  Complete,  ///< An instruction ends normally. A call is a callin, or to a callee that does not matter.
  Skip,      ///< Any number of instructions run that leave the cube alone. See `Region`.
  Raise,     ///< An instruction throws, other than by a callee that is followed.
  Call,      ///< A callee starts.
  Resume,    ///< The caller goes on after a callee.
  CallOut,   ///< A callin starts, in which callbacks are to run.
  Return,    ///< That callin returns.
  Proceed,   ///< It goes on after a callback, or a thread after another has had its turn.
  Enter,     ///< The framework starts an entry.
  Leave,     ///< The entry ends, normally or by an exception.
  RunOut,    ///< The entry runs from its start to its end, and nothing in its code matters.
  Imply,     ///< A callback that the app does not override comes and goes.
  Stub,      ///< A commonplace message comes from some callback or other.
};

/// One way to get to a position and cube: a step backwards.
struct Transition {
  Move move = Move::Complete;
  Position from;
  /// The states before the step. None if they are those after it.
  std::optional<Draft> draft;
  /// Terms of the draft for the values that the step chooses or makes: the slots of a message, or else the one value
  /// that an instruction gives its register, writes or throws. `Term::any()` where nothing depends on it.
  std::vector<Term> values;
  /// The entry that is entered, left or implied.
  EntryId entry;
  /// For a step to a `BeforeNestedEntry` position: how the callin runs that entry.
  NestId nest;
  /// For `Stub`: the message's kind, and the form of one of those that it stands for.
  logic::MessageKind kind = logic::MessageKind::Callin;
  const logic::MessageForm* example = nullptr;
  /// For `Raise` other than by a `throw`: a type that the exception has, and whether the runtime itself throws it, as
  /// opposed to a callee.
  TypeId exception;
  bool by_itself = false;
  /// The step went back through arithmetic, which can go on for ever.
  bool computes = false;
  /// The step does not say how its callback goes on: the later cube lies in another thread, or in a nested callback.
  bool suspends = false;
  /// It stands for code that is not read. See `Precision::skips_remote_code`.
  bool is_remote = false;
  /// How much the search should prefer other steps.
  int surprise = 0;
};

/// The surprise of an exception, or of any other step that a short witness is unlikely to take.
inline constexpr int kDetour = 12;
/// That of each call by which a way to an effect is longer than the shortest.
inline constexpr int kFartherCall = 4;

/// That of a callback inside a callin, and of a switch of threads.
inline constexpr int kNesting = 6;
/// That of a step which waits until all paths without one are done.
inline constexpr int kLastResort = 300;

/// That of a call which a library may or may not make.
inline int surprise_of(const program::Operation& operation) {
  const auto* call = std::get_if<program::Invoke>(&operation);
  return call != nullptr && call->by_library ? 1 : 0;
}

using Transitions = std::vector<Transition>;

/// Adds `model` with each of the drafts.
inline void add_transitions(Transitions& out, const Transition& model, Drafts drafts) {
  for (Draft& draft : drafts) {
    if (!draft.simplify()) continue;
    out.push_back(model);
    out.back().draft = std::move(draft);
  }
}

inline void add_transition(Transitions& out, Transition transition) {
  if (!transition.draft || transition.draft->simplify()) out.push_back(std::move(transition));
}

}  // namespace hindsight::engine
