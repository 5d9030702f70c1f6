#include "oracle/interpreter.h"

#include <algorithm>
#include <utility>

#include "support/overloaded.h"

namespace hindsight::oracle {
namespace {

bool passes(const Test& test, Frame& frame) {
  const Bits left = frame[test.left].bits;
  const Bits right = frame[test.right].bits;
  switch (test.relation) {
    case Test::Relation::Equal: return left == right;
    case Test::Relation::NotEqual: return left != right;
    case Test::Relation::Less: return left < right;
    default: return left >= right;
  }
}

bool catches(Exception handler, Exception thrown) {
  return handler == thrown || handler == Exception::Throwable ||
         (handler == Exception::Runtime && thrown != Exception::Error);
}

/// The class that the statement initialises, if it uses a static member.
Type class_used_by(const Statement& statement) {
  return match(
      statement.action, [](const Load& it) { return it.base ? Type::Void : info(it.field).owner; },
      [](const Save& it) { return it.base ? Type::Void : info(it.field).owner; },
      [](const Call& it) { return it.base ? Type::Void : info(it.method).owner; },
      [](const auto&) { return Type::Void; });
}

template <class Kind, class Predicate>
bool has_task(const Thread& thread, const Predicate& predicate) {
  return std::ranges::any_of(thread.tasks, [&](const Task& task) {
    return std::holds_alternative<Kind>(task) && predicate(std::get<Kind>(task));
  });
}

}  // namespace

Turn::Turn(const Setting& setting, World& world, Choices& choices)
    : setting_(setting),
      sample_(setting.sample),
      rules_(setting.rules),
      traits_(setting.traits),
      script_(setting.script),
      world_(world),
      choices_(choices),
      thread_index_(choices.pick(world.threads.size())),
      thread_(world.threads[thread_index_]),
      fuel_(setting.bounds.statements_per_turn) {}

TurnResult Turn::take() {
  for (Flow flow = thread_.tasks.empty() ? begin() : Flow::Next; flow != Flow::Blocked;) {
    if (flow == Flow::Abandoned) return {false, scripted_failure_};
    if (flow == Flow::Threw && !unwind()) return {survived_, thrown_.failure};
    if (thread_.tasks.empty()) break;
    if (world_.threads.size() > 1 && is_observable(thread_.tasks.back()) && std::exchange(has_acted_, true) &&
        choices_.happens(15))
      break;
    // A step that pushes a task may move its own, so it does that last.
    flow = std::visit([&](auto& task) { return step(task); }, thread_.tasks.back());
  }
  return {true};
}

// Tasks.

bool Turn::is_observable(const Task& task) const {
  return match(
      task,
      [](const Running& it) {
        return it.next < it.block->size() &&
               match((*it.block)[it.next].action, [](const Load&) { return true; }, [](const Save&) { return true; },
                     [](const Call& call) { return is_callin(call.method); }, [](const auto&) { return false; });
      },
      [](const Locking& it) { return !it.acquired; }, [](const Initialising& it) { return !it.started; },
      [&](const InCallback& it) { return script_ != nullptr || rules_.names(it.entry.method); },
      [](const InCall&) { return true; }, [](const auto&) { return false; });
}

/// Drops tasks until one stops the exception. False if none does.
bool Turn::unwind() {
  while (!thread_.tasks.empty()) {
    const Task task = thread_.tasks.back();
    pop();
    const bool stopped = match(
        task,
        [&](const Guarding& it) {
          const Try& attempt = std::get<Try>(it.attempt->action);
          if (!catches(attempt.caught, thrown_.type)) return false;
          if (attempt.rethrows) push(Rethrowing{thrown_});
          push(Running{&it.attempt->otherwise});
          return true;
        },
        [&](const Returning&) {
          thread_.frames.pop_back();
          return false;
        },
        [&](const Initialising& it) {
          if (it.started) world_.classes.at(index_of(it.type)) = ClassState::Broken;
          thrown_.type = Exception::Error;
          return false;
        },
        [&](const InCallback& it) {
          if (!thread_.tasks.empty()) return (script_ != nullptr || survives_exception(it)) && choices_.happens(30);
          survived_ = survives_exception(it);
          return false;
        },
        [](const auto&) { return false; });
    if (stopped) return true;
  }
  return false;
}

Turn::Flow Turn::step(Running& task) {
  if (task.next == task.block->size()) return pop();
  const Statement& statement = (*task.block)[task.next];
  if (const Type used = class_used_by(statement); !is_usable(used)) return push(Initialising{used});
  if (--fuel_ < 0) return Flow::Abandoned;
  ++task.next;
  line_ = statement.line;
  return std::visit([&](const auto& action) { return execute(action, statement); }, statement.action);
}

Turn::Flow Turn::step(Looping& task) {
  if (!passes(std::get<While>(task.loop->action).test, frame())) return pop();
  return --fuel_ < 0 ? Flow::Abandoned : push(Running{&task.loop->body});
}

Turn::Flow Turn::step(Guarding&) { return pop(); }

Turn::Flow Turn::step(Rethrowing& task) {
  thrown_ = task.thrown;
  return Flow::Threw;
}

Turn::Flow Turn::step(Locking& task) {
  if (task.acquired) return pop();
  const auto holds_it = [&](const Locking& other) { return other.acquired && other.monitor == task.monitor; };
  for (const Thread& other : world_.threads) {
    if (&other != &thread_ && has_task<Locking>(other, holds_it)) return Flow::Blocked;
  }
  task.acquired = true;
  return push(Running{task.body});
}

Turn::Flow Turn::step(Entering& task) {
  const auto [owner, method, receiver] = task;
  pop();
  invoke(sample_.body(owner, method), method, {receiver}, {});
  return Flow::Next;
}

Turn::Flow Turn::step(Returning& task) {
  const Call* call = task.call;
  pop();
  thread_.frames.pop_back();
  if (!thread_.tasks.empty() && std::holds_alternative<InCallback>(thread_.tasks.back())) return Flow::Next;
  const Value result = std::exchange(thread_.result, {});
  return call != nullptr ? deliver(*call, result) : Flow::Next;
}

Turn::Flow Turn::step(Initialising& task) {
  const Type type = task.type;
  ClassState& state = world_.classes.at(index_of(type));
  if (task.started) state = ClassState::Ready;
  if (state == ClassState::Ready) return pop();
  if (state == ClassState::Broken) return raise(Exception::Error);
  if (state == ClassState::Started) return Flow::Blocked;
  state = ClassState::Started;
  task.started = true;
  push(Entering{type, Method::Initialiser});
  return is_usable(superclass(type)) ? Flow::Next : push(Initialising{superclass(type)});
}

Turn::Flow Turn::step(Constructing& task) {
  if (task.object != 0) {
    if (task.to) frame()[*task.to] = {task.object};
    return pop();
  }
  if (!is_usable(task.type)) return push(Initialising{task.type});
  for (Bits object = 1; object < std::ssize(world_.objects) && task.object == 0; ++object) {
    Object& future = world_.objects[object];
    if (!future.promised || future.made_as != task.type || !choices_.happens(70)) continue;
    future.promised = false;
    task.object = object;
  }
  if (task.object == 0 && world_.objects.size() > setting_.bounds.objects) return Flow::Abandoned;
  if (task.object == 0) task.object = add_object(task.type);
  const Bits object = task.object;
  // The framework's constructor of a thread is a callin, so a witness may have it keep the object.
  world_.objects[object].held =
      task.type == Type::Screen || task.type == Type::List || (script_ != nullptr && is_a(task.type, Type::Thread));
  if (is_array(task.type)) return Flow::Next;
  for (Type type = task.type; is_app_class(type); type = superclass(type))
    push(Entering{type, Method::Constructor, object});
  return run_framework_constructor();
}

// Calls and classes.

const Block* Turn::dispatch(Bits receiver, Method method) const {
  for (Type type = world_.objects[receiver].made_as; is_app_class(type); type = superclass(type)) {
    if (sample_.defines(type, method)) return &sample_.body(type, method);
  }
  return nullptr;
}

void Turn::invoke(const Block& body, Method method, Value receiver, Value argument, const Call* call) {
  thread_.frames.emplace_back()[Local::Self] = receiver;
  if (info(method).parameter != Type::Void) frame()[local_for(info(method).parameter)] = argument;
  push(Returning{call});
  push(sample_.is_synchronized(method) ? Task(Locking{receiver.bits, &body}) : Running{&body});
}

Turn::Flow Turn::deliver(const Call& call, Value result) {
  if (call.casts_result() && result.bits != 0 && !world_.objects[result.bits].is(Type::Node))
    return raise(Exception::ClassCast);
  if (call.to) frame()[*call.to] = result;
  return Flow::Next;
}

/// The class needs no initialising, or this thread is at it. Nobody can tell whether one without code was initialised.
bool Turn::is_usable(Type type) const {
  if (!is_app_class(type) || world_.classes.at(index_of(type)) == ClassState::Ready) return true;
  if (sample_.body(type, Method::Initialiser).empty()) return is_usable(superclass(type));
  return has_task<Initialising>(thread_, [&](const Initialising& it) { return it.started && it.type == type; });
}

bool Turn::is_handled() const {
  return has_task<Guarding>(thread_, [](const Guarding&) { return true; });
}

// Statements.

Turn::Flow Turn::push(Task task) {
  thread_.tasks.push_back(task);
  return Flow::Next;
}

Turn::Flow Turn::pop() {
  thread_.tasks.pop_back();
  return Flow::Next;
}

Turn::Flow Turn::raise(Exception type, std::optional<Failure::Kind> kind) {
  thrown_ = {type};
  if (!kind) return Flow::Threw;
  if (script_ == nullptr) {
    thrown_.failure = {line_, *kind};
  } else if (script_->is_at_end(world_) && script_->failure() == Failure{line_, *kind}) {
    scripted_failure_ = script_->failure();
    return Flow::Abandoned;
  }
  return Flow::Threw;
}

Turn::Flow Turn::check_base(std::optional<Local> base) {
  if (!base || frame()[*base].bits != 0) return Flow::Next;
  return frame()[*base].blamed ? raise(Exception::NullPointer, Failure::Kind::NullDereference)
                               : raise(Exception::NullPointer);
}

Turn::Flow Turn::execute(const Assign& assign, const Statement&) {
  frame()[assign.to] = frame()[assign.value];
  return Flow::Next;
}

Turn::Flow Turn::execute(const Compute& compute, const Statement&) {
  const auto left = static_cast<std::uint32_t>(frame()[compute.to].bits);
  const auto right = static_cast<std::uint32_t>(frame()[compute.right].bits);
  const std::array results{left + right, left - right, left * right, left & right};
  frame()[compute.to] = {static_cast<Bits>(results.at(index_of(compute.operation)))};
  return Flow::Next;
}

Turn::Flow Turn::execute(const Load& load, const Statement&) {
  if (const Flow flow = check_base(load.base); flow != Flow::Next) return flow;
  const Value base = frame().base(load.base);
  if (cell(base, load.field).undecided) {
    const Value decided = decide(load.field);
    cell(base, load.field) = decided;
  }
  frame()[load.to] = cell(base, load.field);
  return Flow::Next;
}

Turn::Flow Turn::execute(const Save& save, const Statement&) {
  const Flow flow = check_base(save.base);
  if (flow == Flow::Next) cell(frame().base(save.base), save.field) = frame()[save.value];
  return flow;
}

Turn::Flow Turn::execute(const Make& make, const Statement&) {
  if (!make.with_rows) return push(Constructing{make.type, make.to});
  if (world_.objects.size() > setting_.bounds.objects) return Flow::Abandoned;
  const Value grid = frame()[make.to] = {add_object(Type::Grid)};
  for (const Field field : {Field::FirstRow, Field::SecondRow}) {
    const Bits row = add_object(Type::Nodes);
    cell(grid, field) = {row};
  }
  return Flow::Next;
}

Turn::Flow Turn::execute(const Downcast& cast, const Statement&) {
  const Value value = frame()[Local::Object];
  if (value.bits != 0 && !world_.objects[value.bits].is(cast.type)) return raise(Exception::ClassCast);
  frame()[local_for(cast.type)] = value;
  return Flow::Next;
}

Turn::Flow Turn::execute(const Call& call, const Statement&) {
  if (const Flow flow = check_base(call.base); flow != Flow::Next) return flow;
  const Value receiver = frame().base(call.base);
  const Value argument = frame()[call.argument];
  if (is_callin(call.method)) return call_in(call, receiver, argument);
  invoke(call.base ? *dispatch(receiver.bits, call.method) : sample_.body(info(call.method).owner, call.method),
         call.method, receiver, argument, &call);
  return Flow::Next;
}

Turn::Flow Turn::execute(const Assert& assertion, const Statement&) {
  if (passes(assertion.test, frame())) return Flow::Next;
  return run_framework_constructor() == Flow::Next ? raise(Exception::Error, Failure::Kind::Assertion) : Flow::Threw;
}

Turn::Flow Turn::execute(const Raise&, const Statement&) {
  return run_framework_constructor() == Flow::Next ? raise(Exception::IllegalState) : Flow::Threw;
}

Turn::Flow Turn::execute(const Leave& leave, const Statement&) {
  thread_.result = frame()[leave.value];
  while (!std::holds_alternative<Returning>(thread_.tasks.back())) pop();
  return Flow::Next;
}

Turn::Flow Turn::execute(const If& branch, const Statement& statement) {
  return push(Running{passes(branch.test, frame()) ? &statement.body : &statement.otherwise});
}

Turn::Flow Turn::execute(const While&, const Statement& statement) { return push(Looping{&statement}); }

Turn::Flow Turn::execute(const Try&, const Statement& statement) {
  push(Guarding{&statement});
  return push(Running{&statement.body});
}

Turn::Flow Turn::execute(const Synchronized& section, const Statement& statement) {
  const Flow flow = check_base(section.lock);
  return flow == Flow::Next ? push(Locking{frame()[section.lock].bits, &statement.body}) : flow;
}

}  // namespace hindsight::oracle
