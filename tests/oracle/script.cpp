#include "oracle/script.h"

#include <algorithm>
#include <map>
#include <string>

#include "program/program.h"
#include "support/overloaded.h"

namespace hindsight::oracle {
namespace {

Object role_of(const logic::Object& object, Bits role) {
  Object result{.types = only(Type::Object), .held = true, .role = role};
  // `Leaf` comes after `Node`, so the most specific class is the one that stays.
  for (std::size_t i = 0; i < kTypeNames.size(); ++i) {
    const auto type = static_cast<Type>(i);
    if (std::ranges::count(object.types.get(), program::dotted(name_of(type))) == 0) continue;
    result.types |= ancestry(type);
    if (is_app_class(type) || type == Type::List) result.made_as = type;
  }
  return result;
}

std::optional<Bits> slot_of(const std::optional<logic::Value>& value, const logic::History& witness, bool literally) {
  if (!value) return std::nullopt;
  return match(
      *value, [](logic::Null) { return std::optional<Bits>(0); },
      [](const std::string&) { return std::optional<Bits>(); },
      [&](logic::ObjectId id) {
        return !literally && witness.objects[id].name.empty() ? std::nullopt
                                                              : std::optional(static_cast<Bits>(id.index) + 1);
      },
      [](auto number) { return std::optional(static_cast<Bits>(number)); });
}

Event event_of(logic::MessageKind kind) {
  if (kind == logic::MessageKind::Callin) return Event::Callin;
  return kind == logic::MessageKind::Callback ? Event::Entry : Event::Exit;
}

}  // namespace

Script::Script(const logic::History& witness, const Rulebook& rules, Failure failure, bool literally)
    : rules_(rules), failure_(failure) {
  for (const logic::Object& object : witness.objects)
    roles_.push_back(role_of(object, static_cast<Bits>(roles_.size()) + 1));
  const auto slot = [&](const std::optional<logic::Value>& value) { return slot_of(value, witness, literally); };
  std::map<int, std::size_t> threads{{0, 0}};
  // The latest call at each depth of each thread.
  std::map<std::pair<int, int>, Method> calls;
  for (const logic::Message& message : witness.messages) {
    // A run does not record the call that throws.
    if (failure.kind == Failure::Kind::CallThrows && &message == &witness.messages.back()) break;
    const auto* declared = std::ranges::find(kMethods, message.method, &MethodInfo::name);
    const auto method = static_cast<Method>(declared - kMethods.begin());
    const std::size_t thread = threads.emplace(message.thread, threads.size()).first->second;
    if (message.kind == logic::MessageKind::Callin) calls[{message.thread, message.depth}] = method;
    if (!is_callback(method) && !(is_callin(method) && rules.names(method))) continue;
    const auto argument = message.arguments.empty() ? std::nullopt : std::optional(message.arguments.front());
    lines_.push_back({event_of(message.kind),
                      method,
                      {slot(message.result), slot(message.receiver), slot(argument)},
                      thread,
                      message.depth});
    if (const auto call = calls.find({message.thread, message.depth - 1}); call != calls.end())
      lines_.back().caller = call->second;
  }
  threads_ = threads.size();
}

void Script::cast_foreign_objects(World& world) const {
  std::ranges::copy_if(roles_, std::back_inserter(world.objects),
                       [](const Object& role) { return role.made_as == Type::Object; });
}

bool Script::plays(Bits object, Bits role, World& world) const {
  if (object == 0 || role == 0) return object == role;
  Object& player = world.objects[object];
  const bool is_vacant = std::ranges::find(world.objects, role, &Object::role) == world.objects.end();
  const Type wanted = roles_.at(role - 1).made_as;
  const bool fits = player.made_as == wanted || (player.made_by_library && player.is(wanted));
  if (is_vacant && player.role == 0 && fits) player.role = role;
  return player.role == role;
}

bool Script::is_in_place(const Line& line, const Thread& thread) {
  int depth = 0;
  std::optional<Method> caller;
  for (const Task& task : thread.tasks) {
    const auto* call = std::get_if<InCall>(&task);
    if (call != nullptr) caller = call->message.method;
    if (call != nullptr || std::holds_alternative<InCallback>(task)) ++depth;
  }
  return depth == line.depth && caller == line.caller;
}

bool Script::follow(const Message& message, std::size_t thread, World& world) const {
  if (message.event == Event::Callin && !rules_.names(message.method)) return true;
  if (is_at_end(world)) return false;
  const Line& line = lines_[world.progress++];
  if (line.event != message.event || line.method != message.method || line.thread != thread) return false;
  if (message.event != Event::Callin && !is_in_place(line, world.threads[thread])) return false;
  const Slots<Type> types = slot_types(message.event, message.method);
  for (std::size_t i = 0; i < types.size(); ++i) {
    if (!line.slots[i] || types[i] == Type::Void) continue;
    if (is_reference(types[i]) ? !plays(message.slots[i], *line.slots[i], world) : message.slots[i] != *line.slots[i])
      return false;
  }
  return true;
}

}  // namespace hindsight::oracle
