#pragma once

#include <set>

#include "model/system.h"

namespace hindsight::engine {

using logic::Content;
using logic::Cube;
using logic::Domain;
using logic::Draft;
using logic::Drafts;
using logic::FieldId;
using logic::RuleId;
using logic::Term;
using logic::TypeId;
using model::CallId;
using model::EntryId;
using model::MethodId;
using model::NestId;
using model::Point;
using model::SiteId;
using program::Pc;
using program::Register;

/// What the search sets out from.
struct Goal {
  model::Assertion assertion;
  /// Ask only whether the assertion's line can be reached.
  bool reach_only = false;
  /// What a caller has to catch to be sure of stopping the failure.
  TypeId exception;
};

/// What a cube keeps between callbacks.
enum class Detail : std::uint8_t {
  Null,     ///< Only the field with the null. If it can never have one, that is the shortest proof.
  Near,     ///< Messages, and the fields next to their values, to shared values or to the null, but not the way there.
  Sketch,   ///< All facts on fields and messages.
  Origins,  ///< Also that each receiver was made and handed over, as a forward run needs.
};

/// Which commonplace messages may come from anywhere. See `stub_messages`.
enum class Stubbing : std::uint8_t { Messages, Callbacks, Nothing };

/// What the search makes of other threads.
enum class Interference : std::uint8_t {
  Ignored,   ///< Callbacks run one at a time. That proves nothing where another thread can affect a cube.
  Abstract,  ///< Another thread can act anywhere. Every interleaving is covered, but paths cannot be run.
  Concrete,  ///< Another thread can run a callback anywhere, whole or up to some point. It serves to find witnesses.
};

/// How much the search looks at. All of it starts off, and is switched on when a false witness shows the need.
/// Whatever is off only adds behaviours, so a refutation holds at every precision.
struct Precision {
  std::set<RuleId> rules;
  /// Rules that apply at every message that they match, not only where the search follows the message's values.
  std::set<RuleId> eager_rules;
  /// Instructions whose conditions are followed: a branch taken, a reference that was not null, a call's dispatch.
  std::set<Point> guards;
  Detail detail = Detail::Near;
  Stubbing stubbing = Stubbing::Messages;
  /// See `Options::commonplace`.
  std::size_t commonplace = SIZE_MAX;
  /// See `Options::widespread`.
  std::size_t widespread = SIZE_MAX;
  /// Code that has a widespread effect only through the entries that start inside it is not read. It may run those
  /// entries in any order, and catch what they throw.
  bool skips_remote_code = true;
  /// The facts that an entry inside a call could make true are given up there. See `havoc`.
  bool havocs = false;
  /// A null in an object that a field holds is first taken to be impossible at all times. See `jump`.
  bool jumps = true;
  /// The messages that are not stubbed even so.
  std::set<logic::NameId> traced;
  /// The callins whose callers are searched from their end if something nested in them matters. See `enclose`.
  std::set<CallId> enclosing;
  /// A callin leads to a helpful callback through each of the callbacks in between, as a forward run needs. Otherwise
  /// it may run that one at once: see `Nest::is_indirect`.
  bool follows_nesting = false;
  Interference interference = Interference::Ignored;
  /// Another thread is followed back to the start of its callback, not only of the method in which it interferes.
  bool follows_other_threads = false;

  bool is_widespread(const model::Reach& reach) const { return reach.method_count >= widespread; }
  bool skips(const model::Reach* reach) const { return skips_remote_code && reach != nullptr && is_widespread(*reach); }
  bool may_stub(const logic::Shape& shape) const {
    const bool is_callin = shape.kind == logic::MessageKind::Callin;
    return (is_callin ? stubbing == Stubbing::Messages : stubbing != Stubbing::Nothing) && !traced.contains(shape.name);
  }
};

/// Whose code a position is in.
enum class Lane : std::uint8_t {
  Main,        ///< Also any thread's, while interference is ignored.
  Background,  ///< The goal's thread, if that is not the main one.
  /// A thread that has just interfered. What it did before happened some time ago, so the cube, which speaks of the
  /// present, gains only facts that stay true.
  Observed,
  ObservedHolding,  ///< The same, and it has released no lock since, so it still holds any that it takes here.
  Preempting,       ///< A thread that runs while the interrupted one stands still.
};

inline bool is_observed(Lane lane) { return lane == Lane::Observed || lane == Lane::ObservedHolding; }
inline bool is_interfering(Lane lane) { return is_observed(lane) || lane == Lane::Preempting; }

/// Where control is.
struct Position {
  enum class Kind : std::uint8_t {
    Goal,
    Framework,          ///< Between callbacks. In the background lane, the main thread may yet be inside one.
    Anywhere,           ///< At any time, on any thread.
    Before,             ///< Just before the instruction at `point`.
    Exit,               ///< At the end of the method of `point`.
    InCallin,           ///< In the framework's code for the call at `point`.
    BeforeNestedEntry,  ///< In some callin, which is about to start `entry`.

    // These wait for a summary.
    InCall,       ///< At the call at `point`, whose `callee` has just ended.
    InCallback,   ///< In the callin at `point`, where the callback of `nest` has just ended.
    Interrupted,  ///< At a position of the kind `within`, where another thread has just acted, or run all of `entry`.

    // The ends of the summaries for the last two.
    AfterEntry,
    AfterInterference,
    BeforeEntry,
  };
  Kind kind = Kind::Framework;
  /// The method or entry ends by an exception.
  bool throwing = false;
  Point point;
  MethodId callee;
  Lane lane = Lane::Main;
  Kind within = Kind::Framework;
  /// In a callin: the search may step back to its start, since it has crossed a callback or dropped a fact that one
  /// could have made true. To cross none is a transition of its own.
  bool may_start = false;
  /// A callback that the callin must run has been crossed.
  bool fulfils = false;
  /// Not in a callin after all, but somewhere in the remote code that the call runs.
  bool is_remote = false;
  NestId nest;
  EntryId entry;

  static Position before(Point point) { return {.kind = Kind::Before, .point = point}; }
  static Position exit(MethodId method, bool throwing) {
    return {.kind = Kind::Exit, .throwing = throwing, .point = {method}};
  }
  bool is_in_code() const { return kind == Kind::Before || kind == Kind::Exit; }
  /// The app may not have started yet.
  bool includes_start() const { return kind == Kind::Framework || kind == Kind::Anywhere; }
  bool waits() const { return kind == Kind::InCall || kind == Kind::InCallback || kind == Kind::Interrupted; }
  friend auto operator<=>(const Position&, const Position&) = default;
};

// Places besides registers.
inline constexpr std::uint32_t kReturned = 1U << 30U;
inline constexpr std::uint32_t kThrown = kReturned + 1;
/// Inside a callin, what it is going to return.
inline constexpr std::uint32_t kCallinResult = kReturned + 2;
/// Before a nested entry, the slots of its message.
inline constexpr std::uint32_t kFirstSlot = kReturned + 3;
/// Inside a summary, the anchors keep hold of the values that whoever waits for it has in its registers.
inline constexpr std::uint32_t kFirstAnchor = kFirstSlot + 1024;

inline bool is_anchor(const logic::Binding& binding) { return binding.place >= kFirstAnchor; }

}  // namespace hindsight::engine
