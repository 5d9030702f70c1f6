#pragma once

// The transfer functions. Each adds the transitions that lead to `after`, and together they miss no execution.

#include "engine/search/semantics.h"

namespace hindsight::engine {

/// Whom a method returns to.
enum class Caller : std::uint8_t {
  Unknown,  ///< It never returns: the goal is inside it.
  Framework,
  Summarised,  ///< A call that the search keeps waiting.
};

struct Situation {
  const Goal& goal;
  Position position;
  Caller caller = Caller::Framework;
  /// False once the search has gone back through so much arithmetic that it gives up on such values.
  bool follows_arithmetic = true;
};

/// All that lead to a position, except those into a callee's summary: see `summary.h`.
Transitions transitions_to(const Semantics& semantics, const Situation& situation, const State& after);

/// An instruction other than a call ends normally, and control goes on to `next`.
void complete_instruction(const Semantics& semantics, Point point, Pc next, bool follows_arithmetic, const State& after,
                          Transitions& out);

void complete_call(const Semantics& semantics, Point point, const State& after, Transitions& out);
/// The call throws the exception that `after`, a draft of `state`, has in `kThrown`.
void raise_in_call(const Semantics& semantics, Point point, const State& state, const Draft& after, TypeId caught,
                   Transitions& out);
/// The call starts the callee: `entered` speaks of the callee's registers, and ends up speaking of the caller's.
void pass_arguments(const Semantics& semantics, const model::Call& call, MethodId callee, Draft& entered);
/// The slots of the call's message, which the draft follows from now on.
logic::SymbolicMessage callin_message(const Semantics& semantics, const model::Call& call, Draft& draft, Term result);

/// The instruction throws, and control goes to `handler`, or out of the method if there is none.
void raise_exception(const Semantics& semantics, Point point, std::optional<Pc> handler, const State& after,
                     Transitions& out);

/// Some entry ends, and the framework has control again.
void leave_entries(const Semantics& semantics, const State& after, Transitions& out);
/// The cube needs a message that no code sends, or that the cube itself forbids.
bool waits_in_vain(const Semantics& semantics, const State& after);
/// Stands in for all the entries that help `after` only by a commonplace message, such as `findViewById`.
void suppose_messages(const Semantics& semantics, const State& after, Transitions& out);
void enter_entry(const Semantics& semantics, EntryId id, const State& after, Transitions& out);

}  // namespace hindsight::engine
