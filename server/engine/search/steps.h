#pragma once

// The transfer functions. Each adds the transitions that lead to `after`, and together they miss no execution.

#include <span>

#include "engine/search/semantics.h"

namespace hindsight::engine {

/// Whom a method returns to.
enum class Caller : std::uint8_t {
  Unknown,  ///< It never returns: the goal is inside it.
  Framework,
  Suspended,    ///< Its return is not on the path.
  Summarised,   ///< A call that the search keeps waiting.
  Callin,       ///< It is an entry, for which a callin or an interrupted thread waits.
  Interfering,  ///< Its return is not on the path, and an interrupted thread waits.
};

struct Situation {
  const Goal& goal;
  Position position;
  Caller caller = Caller::Framework;
  /// False once the search has gone back through so much arithmetic that it gives up on such values.
  bool follows_arithmetic = true;
  /// For `Caller::Interfering`, the lane that waits.
  Lane interrupted = Lane::Main;
};

/// All that lead to a position, except those into a summary: see `summary.h`.
Transitions transitions_to(const Semantics& semantics, const Situation& situation, const State& after);

// The steps below leave it to `transitions_to` to give their transitions a lane.

/// How an instruction is crossed.
struct Crossing {
  /// Where control goes on.
  Pc next = model::kNoWay;
  Lane lane = Lane::Main;
  bool follows_arithmetic = false;
};

/// An instruction other than a call ends normally.
void complete_instruction(const Semantics& semantics, Point point, const Crossing& crossing, const State& after,
                          Transitions& out);

void complete_call(const Semantics& semantics, Point point, Lane lane, const State& after, Transitions& out);
/// The call throws the exception that `after`, a draft of `state`, has in `kThrown`.
void raise_in_call(const Semantics& semantics, Point point, Lane lane, const State& state, const Draft& after,
                   TypeId caught, Transitions& out);
/// The call starts the callee: `entered` speaks of the callee's registers, and ends up speaking of the caller's.
void pass_arguments(const Semantics& semantics, const model::Call& call, MethodId callee, Draft& entered);
/// The slots of the call's message, which the draft follows from now on.
logic::SymbolicMessage callin_message(const Semantics& semantics, const model::Call& call, Draft& draft, Term result);
/// The callin at an `InCallin` position sends its message and takes its arguments.
void call_out(const Semantics& semantics, const Position& inside, const State& after, Transitions& out);

/// The instruction throws, and control goes to `handler`, or out of the method if that is `model::kNoWay`.
void raise_exception(const Semantics& semantics, Point point, Pc handler, Lane lane, const State& after,
                     Transitions& out);
/// It has some exception that goes there.
bool can_raise(const Semantics& semantics, Point point, Pc handler);

// These are true only if the step above would give the same cube as it is given.

bool is_transparent_instruction(const Semantics& semantics, Point point, const Cube& cube);
bool is_transparent_call(const Semantics& semantics, Point point, Lane lane, const State& state);
bool is_transparent_exception(const Semantics& semantics, Point point, Lane lane, const State& state);

// Entries.

/// Some entry ends, and the framework has control again.
void leave_entries(const Semantics& semantics, const State& after, Transitions& out);
/// The entry returns. Without code it starts as well, at a position that is left to the caller.
void leave_entry(const Semantics& semantics, EntryId id, Lane lane, const State& after, Transitions& out);
/// The entry's code ends by an exception.
void abort_entry(const Semantics& semantics, EntryId id, Transitions& out);
/// At a position that is left to the caller.
void enter_entry(const Semantics& semantics, EntryId id, const Situation& situation, const State& after,
                 Transitions& out);
/// The cube needs a message that no code sends, or that the cube itself forbids.
bool waits_in_vain(const Semantics& semantics, const State& after);
/// Stands in for all the entries that help `after` only by a commonplace message, such as `findViewById`.
void stub_messages(const Semantics& semantics, std::span<const std::size_t> atoms, const State& after,
                   Transitions& out);

// Callbacks inside callins.

/// The callin returns after it has run callbacks. `after`, a draft of `state`, may have its result in `kReturned`.
void return_from_callin(const Semantics& semantics, Point point, Lane lane, const State& state, Draft after,
                        Transitions& out);
/// It throws after it has run callbacks, or because one has thrown.
void raise_from_callin(const Semantics& semantics, Point point, Lane lane, const State& state, const Transition& raise,
                       Transitions& out);
/// The same for a call whose callee is remote code. `skipping` is its transition if nothing in there helps.
void leave_remote_code(const Semantics& semantics, Point point, Draft after, const Transition& skipping,
                       Transitions& out);
void step_within_callin(const Semantics& semantics, const Position& inside, const State& after, Transitions& out);
/// The steps back from a state `between` callbacks include the callback of the `nested` position, wherever it starts.
/// Then that state covers cubes at the position as well.
bool is_searched_between_callbacks(const Semantics& semantics, const Position& nested, const State& between);
/// Drops the facts that a callback inside the callin could affect, and that `general` does not need to cover the state.
Cube widened_in_callin(const Semantics& semantics, const Position& inside, const State& state, const Cube& general);
/// Leaves the states in which the callin has no `must run` callback that matters.
void owe_no_callback(const Semantics& semantics, CallId call, Lane lane, const State& state, Draft& draft);
/// The callback with these slots is the one that the callin runs by the nest.
void tie_to_call(const Semantics& semantics, Point point, NestId nest, std::span<const Term> slots, Draft& draft);
/// For each transition that starts an entry between callbacks, adds one that starts it inside some callin.
void start_nested_too(const Semantics& semantics, const Situation& situation, Transitions& out);
/// From a `BeforeNestedEntry` position into each of those callins.
void enclose(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out);
/// Keeps the slots of a nested entry's message until its callin is known.
void bind_slots(std::span<const Term> slots, Draft& draft);
std::vector<Term> take_slots(Draft& draft);

// Field invariants.

/// Adds the step to `Anywhere` if the state has facts that may hold at no time. It then needs no other.
bool jump(const Semantics& semantics, const Position& position, const State& after, Transitions& out);
/// From `Anywhere` over each instruction that can have been the last to help.
void land(const Semantics& semantics, const State& after, Transitions& out);
bool may_land_off_main(const Semantics& semantics, const State& state);

// Threads.

/// Those in which a path can end inside the method.
std::vector<Lane> lanes_of(const Semantics& semantics, MethodId method);
/// To take callbacks one at a time misses a way to this state.
bool needs_interference(const Semantics& semantics, const Position& position, const State& state);
/// The lane's thread can be one of these.
bool can_run(const Semantics& semantics, const Situation& situation, model::ThreadSet threads);
/// Another thread can make a fact of the state true, as seen from the lane.
bool is_racy(const Semantics& semantics, Lane lane, const State& state);
/// Another thread can take its turn at this position while the interrupted one has given up its locks.
bool is_yielding(const Semantics& semantics, const Position& interrupted);
/// Another thread has just had a turn.
void interrupt(const Semantics& semantics, const Position& position, const State& after, Transitions& out);
/// The steps that help `after`, and after which their thread stands still: any of another thread at
/// `AfterInterference`, and any of the main thread at `Framework`.
void interfere(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out);
/// What it means for a transition over the instruction that it takes or releases a lock.
void cross_lock(const Semantics& semantics, Point point, const State& after, Transition& transition);
/// What it means for the transitions that start an entry that other threads may be in one.
void start_beside_others(const Semantics& semantics, const Situation& situation, Transitions& out);

}  // namespace hindsight::engine
