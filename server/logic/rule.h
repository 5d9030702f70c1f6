#pragma once

// CBCFTL as rules state it: names resolved and `let`s expanded, but not yet tied to any app.

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "support/id.h"

namespace hindsight::logic {

enum class MessageKind { Callback, CallbackReturn, Callin };

/// The method of `ci r = new T(...)`. The new object is both the receiver and the result of that message.
inline constexpr const char* kConstructor = "<init>";

struct Null {
  friend auto operator<=>(Null, Null) = default;
};
struct Wildcard {
  friend auto operator<=>(Wildcard, Wildcard) = default;
};

/// A union of types, each in full and with dots only: `android.view.View.OnClickListener`. Empty means untyped.
using TypeNames = std::vector<std::string>;

using RuleVariableId = Id<struct RuleVariableTag>;
struct RuleVariable {
  std::string name;
  TypeNames type;
};

using Argument = std::variant<Wildcard, RuleVariableId, Null, bool, std::int64_t, std::string>;

struct MessagePattern {
  MessageKind kind = MessageKind::Callback;
  std::string method;
  /// A variable, or a wildcard. Only a wildcard matches a static method.
  Argument receiver;
  /// `T` of `T.m(...)` and `new T(...)`; empty when the receiver is a variable.
  TypeNames receiver_type;
  std::vector<Argument> arguments;
  /// A final `...`.
  bool more_arguments = false;
  std::optional<Argument> result;

  friend bool operator==(const MessagePattern&, const MessagePattern&) = default;
};

struct Formula;

struct Once {
  MessagePattern message;
};
struct Never {
  MessagePattern message;
};
/// `unseen not since seen`.
struct NotSince {
  MessagePattern unseen;
  MessagePattern seen;
};
/// `left == right` or `left != right`. Neither side is a wildcard.
struct Equality {
  Argument left;
  Argument right;
  bool equal = true;
};
/// With no parts, `true`.
struct AllOf {
  std::vector<Formula> parts;
};
/// With no parts, `false`.
struct AnyOf {
  std::vector<Formula> parts;
};
struct Quantified {
  bool universal = false;
  std::vector<RuleVariableId> variables;
  /// Exactly one formula; a vector gives the recursion value semantics.
  std::vector<Formula> body;
};

struct Formula {
  std::variant<AllOf, AnyOf, Once, Never, NotSince, Equality, Quantified> node;
};

/// A history implication: whenever a message matches `target`, `formula` held just before it.
struct Rule {
  std::string name;
  std::string documentation;
  /// Every variable, each bound in one place only. Those of the head come first.
  Table<RuleVariableId, RuleVariable> variables;
  std::size_t head_size = 0;
  MessagePattern target;
  /// The exception of a `throws` rule. Such a rule says when the call can throw, and nothing of a call that returns.
  std::optional<std::string> thrown_type;
  /// A `returns` rule: the call waits until the formula holds, as `Thread.join` does.
  bool waits = false;
  Formula formula;
  /// `unless escaped`: the rule is off for a receiver that the app also hands over in a way that it does not name.
  bool unless_escaped = false;
  /// The `ignoring` clause: callins that take the target's receiver without registering it for the callback.
  std::vector<MessagePattern> ignored;
  /// A `usually rule`. A specification has it among its traits, where no proof can use it.
  bool usual = false;

  bool bundled = false;
  std::string file;
  int line = 0;
};

/// The thread that a trait names.
enum class ThreadName {
  Main,
  Any,
  Caller,  ///< That of the call in question.
};

/// What `MESSAGES is WORD` says. Unlike other traits, these decide how an app is modelled.
enum class Convention {
  Uncaught,    ///< An exception that leaves the callback, or a `Runnable` given to the call, ends the process.
  Caught,      ///< It need not, whatever `Uncaught` says.
  Launched,    ///< The framework constructs the subclasses that a manifest names, or without one any of them.
  Inflated,    ///< It constructs any subclass, at any time.
  Named,       ///< The calls construct these classes only if the layout that they are given names one.
  Startup,     ///< It comes before the app's other code. A construction happens once at most.
  Reflective,  ///< No class declares the callback. It stands for the methods that layouts name.
  Chained,     ///< The overloads of the callback call one another, and so are one event.
  Symbolic,    ///< The call gives an enum constant, which rules know by its name.
  Ascending,   ///< The call tells whether its receiver is the constant that it is given, or one listed later.
  Certain,     ///< Given null as its last argument, the call has this result.
  Equality,    ///< The call compares two values, and null equals only null.
  // The leak check alone reads these.
  Obsolete,     ///< The static call asks whether its argument has outlived its use.
  Registering,  ///< The call has something that lasts as long as the process keep its arguments.
  Storing,      ///< The call has its receiver keep its arguments.
};

/// What `MESSAGES is WORD` says for the sake of ranking and repairing alarms. It has no bearing on a verdict.
enum class Advice {
  Ordinary,      ///< The framework is known to make the callback.
  Completion,    ///< The callback ends asynchronous work, which can take any time.
  Early,         ///< The callback also comes to an object that was just made anew.
  Teardown,      ///< The callback ends a phase of its receiver's life.
  Guard,         ///< The calls, one after another, test whether it is safe to go on.
  Misleading,    ///< The call is often taken for such a test.
  Cancellation,  ///< The call stops work that is under way.
  Owner,         ///< The call gives an owner of work that ends sooner than its receiver.
};

/// A rule that does not limit the order of messages, but says something else of the framework.
///
/// Its patterns may have `*` in a method's name, and a receiver type that ends in `.*`: see `trait.h`. Their arguments
/// are variables or wildcards, but for the `null` of `Counts` and the literals of some conventions. A variable need not
/// occur in all of them.
struct Trait {
  enum class Kind {
    MayRun,      ///< The calls may run `callbacks` before they return. A variable that both have is one value.
    MustRun,     ///< They are certain to.
    Defers,      ///< The calls run no callback that no rule names.
    IsDeferred,  ///< The callbacks run inside no call that no rule names.
    RunsOn,      ///< The callbacks run on `thread`.
    Binds,       ///< The calls leave it to `thread` to call `subject` back, later.
    Counts,      ///< The null in the messages is one that checks report, if the formula holds.
    Locks,       ///< The calls take the exclusive lock that is their receiver.
    Unlocks,
    Yields,   ///< The calls give up the caller's locks until they return.
    Is,       ///< The messages follow `convention`.
    Advises,  ///< `advice` holds of the messages.
    Usually,  ///< `rule` is an implication that most executions keep. Its target is the one message.
  };

  Kind kind = Kind::MayRun;
  /// Its name, documentation, place and variables, and for `Counts` the formula. Only `Usually` has a target.
  Rule rule;
  std::vector<MessagePattern> messages;
  /// A construction by the framework is a callback named `kConstructor`.
  std::vector<MessagePattern> callbacks;
  RuleVariableId subject;
  /// A variable stands for the thread to which its object is bound.
  std::variant<ThreadName, RuleVariableId> thread;
  Convention convention = Convention::Uncaught;
  Advice advice = Advice::Ordinary;
};

/// Traits of the kind `Is`.
using Conventions = std::vector<Trait>;

using RuleId = Id<struct RuleTag>;

/// The history implications, by id, and the traits.
struct Specification : Table<RuleId, Rule> {
  std::vector<Trait> traits;
};

}  // namespace hindsight::logic
