#pragma once

// The oracle's own language of apps and rules.

#include <algorithm>
#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "oracle/vocabulary.h"

namespace hindsight::oracle {

/// A local, or else a constant: an integer, or 0 for null.
struct Operand {
  std::optional<Local> local;
  int constant = 0;
};

struct Test {
  enum class Relation { Equal, NotEqual, Less, AtLeast };
  Local left;
  Relation relation;
  Operand right;
};

struct Assign {
  Local to;
  Operand value;
};
struct Compute {
  enum class Operation { Add, Subtract, Multiply, And };
  Local to;
  Operation operation;
  Operand right;
};
/// In `Load`, `Save` and `Call`, a static member has no base.
struct Load {
  Local to;
  std::optional<Local> base;
  Field field;
};
struct Save {
  std::optional<Local> base;
  Field field;
  Operand value;
};
/// Runs the constructor of a class, or makes an array of two.
struct Make {
  Local to;
  Type type;
  /// Of a `Grid`: its rows are made with it.
  bool with_rows = false;
};
/// From `Local::Object`.
struct Downcast {
  Type type;
};
struct Call {
  std::optional<Local> to;
  std::optional<Local> base;
  Method method;
  Operand argument;

  /// An `Object` that goes to the local of a `Node` is cast on its way.
  bool casts_result() const { return info(method).result == Type::Object && to && to != Local::Object; }
};
struct Assert {
  Test test;
};
/// Throws an `IllegalStateException`.
struct Raise {};
struct Leave {
  Operand value;
};
struct If {
  Test test;
};
struct While {
  Test test;
};
struct Try {
  Exception caught;
  /// The handler ends by throwing what it caught.
  bool rethrows = false;
};

struct Synchronized {
  Local lock;
};

struct Statement;
using Block = std::vector<Statement>;
struct Statement {
  std::variant<Assign, Compute, Load, Save, Make, Downcast, Call, Assert, Raise, Leave, If, While, Try, Synchronized>
      action;
  /// No two statements of an app share a line, and none has more than one dereference.
  int line = 0;
  /// Ask about its dereference, whether or not a check would.
  bool probed = false;
  /// The body of an `If`, `While`, `Try` or `Synchronized`, and the `else` branch or the handler.
  Block body;
  Block otherwise;
};

enum class Event : std::uint8_t { Entry, Exit, Callin };

/// A slot of a pattern, or a side of a comparison.
struct Slot {
  enum class Kind { Anything, Variable, Constant };
  Kind kind = Kind::Anything;
  int value = 0;
};

/// A message's result, receiver and argument.
template <class Item>
using Slots = std::array<Item, 3>;
inline constexpr std::size_t kResult = 0, kReceiver = 1, kArgument = 2;

/// The declared type of each slot, which is `Void` if the message has no such slot.
constexpr Slots<Type> slot_types(Event event, Method method) {
  const MethodInfo& declared = info(method);
  return {event == Event::Entry ? Type::Void : declared.result, declared.is_static ? Type::Void : declared.owner,
          declared.parameter};
}

struct Pattern {
  Event event = Event::Entry;
  Method method = Method::OnStart;
  Slots<Slot> slots;
};

struct Formula {
  enum class Kind { And, Or, Exists, Forall, Once, Never, NotSince, Equal, Differ };
  Kind kind = Kind::And;
  /// A quantifier has one part, and binds the variable in `left`.
  std::vector<Formula> parts;
  Pattern seen;
  Pattern unseen;
  Slot left;
  Slot right;
};

struct Rule {
  /// Those of the target come first.
  std::vector<Type> variables;
  std::size_t head_size = 0;
  Pattern target;
  /// It says when the callin throws an `IllegalStateException`, and nothing of its return.
  bool throws = false;
  Formula formula;
  /// The callin waits until the formula holds.
  bool waits = false;
};

/// A rule on nesting, threads or nulls.
struct Trait {
  enum class Kind { MayRun, MustRun, Defers, IsDeferred, RunsOn, Binds, Counts };
  /// Which methods it is about: `method` alone, all of that method's type, or all of that type's package.
  enum class Scope { Method, Type, Package };
  /// `Receiver` is the thread to which the call's receiver is bound.
  enum class Thread { Main, Any, Caller, Receiver };
  /// A slot of the call and one of the callback, which have one value.
  struct Link {
    std::size_t in_call;
    std::size_t in_callback;
  };

  Kind kind = Kind::Defers;
  Method method = Method::Finish;
  Scope scope = Scope::Method;
  /// What `MayRun` and `MustRun` run.
  Method callback = Method::OnStart;
  std::optional<Link> link;
  /// For `RunsOn` and `Binds`. The latter binds the call's result if that is a view, and otherwise its argument.
  Thread thread = Thread::Main;
  /// For `Counts`: only once this call was passed a null that counts, on the same receiver if both have one.
  std::optional<Method> source;

  std::size_t subject() const { return info(method).result == Type::View ? kResult : kArgument; }
};

inline bool calls(const Block& block, Method method) {
  return std::ranges::any_of(block, [&](const Statement& statement) {
    const auto* call = std::get_if<Call>(&statement.action);
    return (call != nullptr && call->method == method) || calls(statement.body, method) ||
           calls(statement.otherwise, method);
  });
}

/// An app and the rules to verify it under.
struct Sample {
  std::array<std::array<Block, kMethods.size()>, kAppClasses.size()> code;
  int initial_mode = 0;
  bool has_synchronized_helpers = false;
  std::vector<Rule> rules;
  std::vector<Trait> traits;

  Block& body(Type owner, Method method) { return code.at(index_of(owner)).at(index_of(method)); }
  const Block& body(Type owner, Method method) const { return code.at(index_of(owner)).at(index_of(method)); }

  /// A class leaves out a method with no statements wherever Java lets it.
  bool defines(Type owner, Method method) const {
    if (!body(owner, method).empty() || info(method).owner == owner) return true;
    if (method == Method::Constructor) return owner != Type::Store && owner != Type::Annex;
    return owner == Type::Node && (method == Method::OnClick || method == Method::OnEvent);
  }

  bool is_synchronized(Method method) const { return has_synchronized_helpers && is_helper(method); }

  bool calls(Method method) const {
    return std::ranges::any_of(code, [&](const auto& bodies) {
      return std::ranges::any_of(bodies, [&](const Block& block) { return oracle::calls(block, method); });
    });
  }
};

/// A way in which one line can fail.
struct Failure {
  enum class Kind { NullDereference, Assertion, CallThrows };
  int line = 0;
  Kind kind = Kind::NullDereference;
  friend auto operator<=>(const Failure&, const Failure&) = default;
};

}  // namespace hindsight::oracle
