// The framework's side of a turn. With a script it may do all that the verifier's model allows a witness. Without one
// it does only what a proof has to allow for.

#include <algorithm>
#include <utility>

#include "oracle/interpreter.h"

namespace hindsight::oracle {
namespace {

/// Android gives an activity to no other thread before its constructor has returned.
bool is_under_construction(const Thread& main, Bits object) {
  const auto* outermost = main.tasks.empty() ? nullptr : std::get_if<Constructing>(&main.tasks.front());
  return outermost != nullptr && outermost->object == object;
}

}  // namespace

Setting::Setting(const Sample& app, const Rulebook& rulebook, Bounds limits, const Script* witness)
    : sample(app),
      rules(rulebook),
      traits(app.traits, witness != nullptr ? Traitbook::Reading::NotForbidden : Traitbook::Reading::Certain),
      bounds(limits),
      script(witness),
      library_makes_nodes(app.calls(Method::Parse) || app.calls(Method::Clone)) {
  for (std::size_t i = 0; is_callback(static_cast<Method>(i)); ++i) {
    const auto method = static_cast<Method>(i);
    const bool has_code = std::ranges::any_of(kAppClasses, [&](Type type) { return !app.body(type, method).empty(); });
    if (has_code || rules.names(method) || script != nullptr) callbacks.push_back(method);
  }
}

Turn::Flow Turn::begin() {
  const std::vector<Method>& callbacks = setting_.callbacks;
  const bool may_construct = thread_index_ == 0 || script_ != nullptr;
  if (script_ != nullptr && setting_.library_makes_nodes && !is_usable(Type::Node) && choices_.happens(20))
    return push(Initialising{Type::Node});
  const std::size_t choice = choices_.pick(callbacks.size() + 1);
  if (choice < callbacks.size()) return call_back(callbacks[choice], nullptr);
  if (!may_construct || count_made_as(Type::Screen) >= setting_.bounds.screens) return Flow::Abandoned;
  return push(Constructing{Type::Screen});
}

// Values.

std::size_t Turn::count_made_as(Type type) const {
  return std::ranges::count(world_.objects.begin() + 1, world_.objects.end(), type, &Object::made_as);
}

Bits Turn::add_object(Type type) {
  world_.objects.push_back({.made_as = type, .types = ancestry(type)});
  return static_cast<Bits>(world_.objects.size() - 1);
}

/// Null, an object that the framework holds, or a foreign object that the app has not met yet.
Value Turn::pick_value(Type type) {
  if (type == Type::Void) return {};
  if (type == Type::Boolean) return {static_cast<Bits>(choices_.pick(2))};
  for (Bits object = 1; object < std::ssize(world_.objects); ++object) {
    if (world_.objects[object].held && world_.objects[object].is(type) && !choices_.happens(35)) return {object};
  }
  if (script_ != nullptr && setting_.library_makes_nodes && is_a(Type::Node, type)) {
    if (const std::optional<Value> made = make_node()) return *made;
  }
  if (count_made_as(Type::Object) >= setting_.bounds.foreign_objects || choices_.pick(2) == 0) return {0, false};
  const Type made = type == Type::Object && choices_.pick(2) == 0 ? Type::View : type;
  world_.objects.push_back({.types = ancestry(made), .held = true});
  return {static_cast<Bits>(world_.objects.size() - 1)};
}

/// Perhaps a new node that no constructor has seen.
std::optional<Value> Turn::make_node() {
  const std::size_t made = std::ranges::count(world_.objects, true, &Object::made_by_library);
  const bool is_possible = made < setting_.bounds.made_objects && (script_ != nullptr || is_usable(Type::Node));
  if (!is_possible || !choices_.happens(80)) return std::nullopt;
  const Bits node = add_object(script_ != nullptr && choices_.happens(30) ? Type::Leaf : Type::Node);
  Object& object = world_.objects[node];
  object.held = object.made_by_library = true;
  object.fields.fill({.undecided = true});
  return Value{node};
}

/// What a library has put in a field of a node that it made.
Value Turn::decide(Field field) {
  const Type type = info(field).type;
  if (type == Type::Int) return {static_cast<Bits>(choices_.pick(5)) - 1};
  for (Bits object = 1; script_ != nullptr && object < std::ssize(world_.objects); ++object) {
    if (world_.objects[object].is(type) && !world_.objects[object].promised && choices_.happens(40)) return {object};
  }
  const std::optional<Value> made = type == Type::Node ? make_node() : std::nullopt;
  return made ? *made : Value{0, script_ != nullptr && choices_.happens(50)};
}

/// A result that is chosen at the call's entry may be an object that the call's callbacks have yet to make or hand
/// over.
std::optional<Value> Turn::pick_result(const Message& call, bool at_entry) {
  const Type type = info(call.method).result;
  if (call.method == Method::Clone && (script_ == nullptr || choices_.happens(50))) {
    if (world_.objects.size() > setting_.bounds.objects) return std::nullopt;
    const Bits copy = add_object(world_.objects[call.slots[kReceiver]].made_as);
    Object& object = world_.objects[copy];
    object.fields = world_.objects[call.slots[kReceiver]].fields;
    if (script_ == nullptr) std::ranges::for_each(object.fields, [](Value& field) { field.blamed = false; });
    return Value{copy};
  }
  if (call.method == Method::Parse && script_ == nullptr) return make_node();
  if (!at_entry || type != Type::Object || !choices_.happens(40)) return pick_value(type);
  for (Bits object = 1; object < std::ssize(world_.objects); ++object) {
    if (!world_.objects[object].held && world_.objects[object].is(Type::Node) && choices_.happens(40))
      return {{object}};
  }
  const Bits future = add_object(choices_.happens(20) ? Type::Leaf : Type::Node);
  world_.objects[future].promised = true;
  return Value{future};
}

void Turn::hand_over(Value value, Type type) {
  if (!is_reference(type) || value.bits == 0) return;
  world_.objects[value.bits].held = true;
  world_.objects[value.bits].registered |= type != Type::Object;
}

bool Turn::send(const Message& message) {
  if (script_ != nullptr && !script_->follow(message, thread_index_, world_)) return false;
  if (!rules_.allows(message, world_)) return false;
  rules_.record(message, world_);
  return true;
}

// Callbacks.

/// Neither the app nor the rules can tell whether it ran.
bool Turn::is_idle(Bits receiver, Method callback) const {
  const Block* body = dispatch(receiver, callback);
  return (body == nullptr || body->empty()) && !rules_.names(callback);
}

Turn::Flow Turn::call_back(Method method, InCall* call) {
  const MethodInfo& declared = info(method);
  const Value receiver = pick_value(declared.owner);
  if (receiver.bits == 0 || (script_ == nullptr && is_idle(receiver.bits, method))) return Flow::Abandoned;
  if (script_ == nullptr && thread_index_ != 0 && is_under_construction(world_.threads.front(), receiver.bits))
    return Flow::Abandoned;
  if (const Object& it = world_.objects[receiver.bits]; script_ == nullptr && it.made_by_library && !it.registered)
    return Flow::Abandoned;
  Value argument = pick_value(declared.parameter);
  const Message entry{Event::Entry, method, {0, receiver.bits, argument.bits}};
  if (!traits_.may_run_on(thread_index_, call != nullptr, entry, world_)) return Flow::Abandoned;
  if (call != nullptr) {
    if (!traits_.may_nest(call->message, entry, world_)) return Flow::Abandoned;
    call->owed &= ~traits_.paid_by(call->message, entry);
    call->ran_callback = true;
  }
  argument.blamed = traits_.counts_null(entry, world_);
  if (!send(entry)) return Flow::Abandoned;
  has_acted_ = has_acted_ || script_ != nullptr || rules_.names(method);
  push(InCallback{entry});
  if (const Block* body = dispatch(receiver.bits, method)) {
    invoke(*body, method, receiver, argument);
  } else {
    thread_.result = pick_value(declared.result);
  }
  return Flow::Next;
}

Turn::Flow Turn::step(InCallback& task) {
  Message exit = task.entry;
  pop();
  const Value result = std::exchange(thread_.result, {});
  hand_over(result, info(exit.method).result);
  exit.event = Event::Exit;
  exit.slots[kResult] = result.bits;
  return send(exit) ? Flow::Next : Flow::Abandoned;
}

/// A library catches what leaves its listener. A witness may also go on after a thread has died.
bool Turn::survives_exception(const InCallback& callback) const {
  const Type owner = info(callback.entry.method).owner;
  return owner == Type::Listener || (script_ != nullptr && (owner == Type::Thread || thread_index_ != 0));
}

// Callins.

Turn::Flow Turn::call_in(const Call& call, Value receiver, Value argument) {
  const MethodInfo& declared = info(call.method);
  if (call.method != Method::Clone || script_ != nullptr) hand_over(receiver, declared.owner);
  hand_over(argument, declared.parameter);
  InCall entered{&call, {Event::Callin, call.method, {0, receiver.bits, argument.bits}}};
  Message& message = entered.message;
  message.passes_blamed_null = declared.parameter == Type::Object && argument.bits == 0 && argument.blamed;
  traits_.bind(message, kArgument, thread_index_, world_);
  if (choices_.happens(8)) return throw_from(message);

  entered.blames_null = rules_.blames_result(message, world_) || traits_.counts_null(message, world_);
  entered.owed = traits_.owed_by(message, world_);
  const bool nests =
      std::ranges::any_of(setting_.callbacks, [&](Method it) { return traits_.may_nest(call.method, it); });
  entered.has_result = rules_.names(call.method);
  if (entered.has_result) {
    const std::optional<Value> result = pick_result(message, nests);
    if (!result) return Flow::Abandoned;
    message.slots[kResult] = result->bits;
  }
  if (!send(message)) return Flow::Abandoned;
  return nests ? push(entered) : leave_call(entered);
}

Turn::Flow Turn::step(InCall& task) {
  if (nested_callbacks_ < setting_.bounds.nested_callbacks_per_turn && choices_.happens(task.owed != 0 ? 80 : 40)) {
    ++nested_callbacks_;
    const Method callback = setting_.callbacks[choices_.pick(setting_.callbacks.size())];
    return traits_.may_nest(task.message.method, callback) ? call_back(callback, &task) : Flow::Abandoned;
  }
  const InCall call = task;
  pop();
  if (!call.ran_callback || !choices_.happens(8)) return leave_call(call);
  // The `throws` rules speak of the history before the call, so they are not asked.
  if (script_ != nullptr) return raise(static_cast<Exception>(choices_.pick(index_of(Exception::Runtime))));
  return raise(is_handled() && choices_.happens(50) ? Exception::NullPointer : Exception::Error);
}

Turn::Flow Turn::leave_call(InCall call) {
  for (std::size_t bit = 0; bit < sample_.traits.size(); ++bit) {
    if ((call.owed & (1U << bit)) == 0) continue;
    const Trait& trait = sample_.traits[bit];
    const Message owed{Event::Entry, trait.callback, {0, call.message.slots.at(trait.link->in_call)}};
    // A witness need not show one that the app does not override, or that belongs on another thread.
    const bool is_excused = script_ != nullptr && (dispatch(owed.slots[kReceiver], owed.method) == nullptr ||
                                                   !traits_.may_run_on(thread_index_, true, owed, world_));
    if (!is_excused && !is_idle(owed.slots[kReceiver], owed.method)) return Flow::Abandoned;
  }
  Bits& result = call.message.slots[kResult];
  if (!call.has_result) {
    const std::optional<Value> chosen = pick_result(call.message, false);
    if (!chosen) return Flow::Abandoned;
    result = chosen->bits;
  } else if (is_reference(info(call.message.method).result) && result != 0 && !world_.objects[result].held) {
    return Flow::Abandoned;
  }
  traits_.bind(call.message, kResult, thread_index_, world_);
  return deliver(*call.call, {result, call.blames_null});
}

Turn::Flow Turn::throw_from(const Message& call) {
  const std::optional<bool> allowed = rules_.allows_throw(call, world_);
  // With no handler to tell them apart, one exception does for all.
  const Exception representative = allowed.value_or(false) ? Exception::IllegalState : Exception::Error;
  const Exception type =
      is_handled() ? static_cast<Exception>(choices_.pick(index_of(Exception::Runtime))) : representative;
  if (type != Exception::IllegalState || !allowed) return raise(type);
  return *allowed ? raise(type, Failure::Kind::CallThrows) : Flow::Abandoned;
}

/// It is a callin, so a witness may have it throw. A proof need not allow for that.
Turn::Flow Turn::run_framework_constructor() {
  const bool throws = script_ != nullptr && choices_.happens(5);
  return throws ? throw_from({Event::Callin, Method::Constructor}) : Flow::Next;
}

}  // namespace hindsight::oracle
