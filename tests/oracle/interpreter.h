#pragma once

// Runs one turn on a concrete world. `interpreter.cpp` has the app's side of it, and `framework.cpp` the framework's.

#include <optional>
#include <vector>

#include "oracle/choices.h"
#include "oracle/rulebook.h"
#include "oracle/script.h"
#include "oracle/traitbook.h"
#include "oracle/world.h"

namespace hindsight::oracle {

/// A run that would go past one of these is given up.
struct Bounds {
  std::size_t objects;
  std::size_t screens;
  std::size_t foreign_objects;
  /// Objects of the app's classes that a library makes.
  std::size_t made_objects;
  int statements_per_turn;
  int nested_callbacks_per_turn;
};

struct Setting {
  Setting(const Sample& app, const Rulebook& rulebook, Bounds limits, const Script* witness = nullptr);

  const Sample& sample;
  const Rulebook& rules;
  Traitbook traits;
  Bounds bounds;
  /// What the run must follow, if anything. Then a failure counts only at its end, and even if it is caught.
  const Script* script;
  /// Those that can make a difference.
  std::vector<Method> callbacks;
  bool library_makes_nodes;
};

struct TurnResult {
  /// The app is alive, and the rules allowed the turn.
  bool goes_on = false;
  std::optional<Failure> failure;
};

/// One thread goes on with what it was doing or, if it is idle, constructs a `Screen` or starts a callback. It runs
/// until it is idle again, or blocked, or preempted before a step that other threads can observe.
class Turn {
 public:
  Turn(const Setting& setting, World& world, Choices& choices);

  TurnResult take();

 private:
  /// How a step ends. A run is abandoned when a rule, the script or a bound excludes it.
  enum class Flow { Next, Blocked, Threw, Abandoned };

  // The framework.
  Flow begin();
  std::size_t count_made_as(Type type) const;
  Bits add_object(Type type);
  Value pick_value(Type type);
  std::optional<Value> make_node();
  Value decide(Field field);
  std::optional<Value> pick_result(const Message& call, bool at_entry);
  void hand_over(Value value, Type type);
  bool send(const Message& message);
  bool is_idle(Bits receiver, Method callback) const;
  Flow call_back(Method method, InCall* call);
  bool survives_exception(const InCallback& callback) const;
  Flow call_in(const Call& call, Value receiver, Value argument);
  Flow leave_call(InCall call);
  Flow throw_from(const Message& call);
  Flow run_framework_constructor();
  Flow step(InCallback& task);
  Flow step(InCall& task);

  // Tasks.
  bool is_observable(const Task& task) const;
  bool unwind();
  Flow step(Running& task);
  Flow step(Looping& task);
  Flow step(Guarding& task);
  Flow step(Rethrowing& task);
  Flow step(Locking& task);
  Flow step(Entering& task);
  Flow step(Returning& task);
  Flow step(Initialising& task);
  Flow step(Constructing& task);

  // Calls and classes.
  const Block* dispatch(Bits receiver, Method method) const;
  void invoke(const Block& body, Method method, Value receiver, Value argument, const Call* call = nullptr);
  Flow deliver(const Call& call, Value result);
  bool is_usable(Type type) const;
  bool is_handled() const;

  // Statements.
  Frame& frame() { return thread_.frames.back(); }
  Flow push(Task task);
  Flow pop();
  Flow raise(Exception type, std::optional<Failure::Kind> kind = std::nullopt);
  Flow check_base(std::optional<Local> base);
  Value& cell(Value base, Field field) { return world_.objects[base.bits].fields.at(index_of(field)); }
  Flow execute(const Assign& assign, const Statement& statement);
  Flow execute(const Compute& compute, const Statement& statement);
  Flow execute(const Load& load, const Statement& statement);
  Flow execute(const Save& save, const Statement& statement);
  Flow execute(const Make& make, const Statement& statement);
  Flow execute(const Downcast& cast, const Statement& statement);
  Flow execute(const Call& call, const Statement& statement);
  Flow execute(const Assert& assertion, const Statement& statement);
  Flow execute(const Raise& thrower, const Statement& statement);
  Flow execute(const Leave& leave, const Statement& statement);
  Flow execute(const If& branch, const Statement& statement);
  Flow execute(const While& loop, const Statement& statement);
  Flow execute(const Try& attempt, const Statement& statement);
  Flow execute(const Synchronized& section, const Statement& statement);

  const Setting& setting_;
  const Sample& sample_;
  const Rulebook& rules_;
  const Traitbook& traits_;
  const Script* script_;
  World& world_;
  Choices& choices_;
  std::size_t thread_index_;
  Thread& thread_;
  int fuel_;
  int nested_callbacks_ = 0;
  int line_ = 0;
  /// Other threads can tell that this turn has begun. Until then, preempting it gives nothing new.
  bool has_acted_ = false;
  /// The exception left a callback whose caller catches it. Any other that is not caught ends the app.
  bool survived_ = false;
  Thrown thrown_;
  std::optional<Failure> scripted_failure_;
};

}  // namespace hindsight::oracle
