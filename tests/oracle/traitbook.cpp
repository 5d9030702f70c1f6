#include "oracle/traitbook.h"

#include <algorithm>
#include <string_view>

namespace hindsight::oracle {
namespace {

std::string_view package_of(Method method) {
  const std::string_view owner = name_of(info(method).owner);
  return owner.substr(0, owner.rfind('.'));
}

bool is_about(const Trait& trait, Method method) {
  if (trait.scope == Trait::Scope::Method || is_callback(trait.method) != is_callback(method))
    return trait.method == method;
  if (trait.scope == Trait::Scope::Type) return info(trait.method).owner == info(method).owner;
  return package_of(trait.method) == package_of(method);
}

bool names_nesting(const Trait& trait, Method call, Method callback) {
  return trait.kind <= Trait::Kind::MustRun && trait.callback == callback && is_about(trait, call);
}

bool names_nesting(const Trait& trait, const Message& call, const Message& callback) {
  return names_nesting(trait, call.method, callback.method) &&
         (!trait.link || call.slots.at(trait.link->in_call) == callback.slots.at(trait.link->in_callback));
}

}  // namespace

Traitbook::Traitbook(const std::vector<Trait>& traits, Reading reading) : traits_(traits), reading_(reading) {
  for (const Trait& trait : traits) {
    has_nesting_ |= trait.kind <= Trait::Kind::IsDeferred;
    has_threads_ |= trait.kind == Trait::Kind::RunsOn || trait.kind == Trait::Kind::Binds;
    for (std::size_t i = 0; i < index_of(Method::Work); ++i) {
      if (is_about(trait, static_cast<Method>(i))) kinds_.at(i) |= 1U << index_of(trait.kind);
    }
  }
}

bool Traitbook::has(Trait::Kind kind, Method method) const {
  return (kinds_.at(index_of(method)) & (1U << index_of(kind))) != 0;
}

bool Traitbook::may_nest(Method call, Method callback) const {
  return (has_nesting_ && !has(Trait::Kind::Defers, call) && !has(Trait::Kind::IsDeferred, callback)) ||
         std::ranges::any_of(traits_, [&](const Trait& trait) { return names_nesting(trait, call, callback); });
}

bool Traitbook::may_nest(const Message& call, const Message& callback, const World& world) const {
  return std::ranges::any_of(traits_, [&](const Trait& trait) { return names_nesting(trait, call, callback); }) ||
         runs_by_default(call, callback, world);
}

bool Traitbook::runs_by_default(const Message& call, const Message& callback, const World& world) const {
  if (has(Trait::Kind::Defers, call.method) || has(Trait::Kind::IsDeferred, callback.method)) return false;
  if (reading_ == Reading::NotForbidden) return true;
  const Object& object = world.objects[callback.slots[kReceiver]];
  if (!is_app_class(object.made_as) || call.method == Method::Clone) return false;
  if (call.slots[kReceiver] == callback.slots[kReceiver]) return true;
  // This call's argument is among those that calls on its type were passed.
  for (std::size_t i = 0; i < index_of(Method::Work); ++i) {
    if ((object.passed_to & (1U << i)) != 0 && kMethods.at(i).owner == info(call.method).owner &&
        kMethods.at(i).parameter == info(callback.method).owner && !has(Trait::Kind::Binds, static_cast<Method>(i)))
      return true;
  }
  return false;
}

std::uint32_t Traitbook::owed_by(const Message& call, const World& world) const {
  std::uint32_t owed = 0;
  for (std::size_t i = 0; i < traits_.size(); ++i) {
    const Trait& trait = traits_[i];
    if (trait.kind == Trait::Kind::MustRun && is_about(trait, call.method) &&
        world.objects[call.slots.at(trait.link->in_call)].is(info(trait.callback).owner))
      owed |= 1U << i;
  }
  return owed;
}

std::uint32_t Traitbook::paid_by(const Message& call, const Message& callback) const {
  std::uint32_t paid = 0;
  for (std::size_t i = 0; i < traits_.size(); ++i) paid |= names_nesting(traits_[i], call, callback) ? 1U << i : 0;
  return paid;
}

bool Traitbook::may_run_on(std::size_t thread, bool nested, const Message& callback, const World& world) const {
  const bool is_lenient = reading_ == Reading::NotForbidden;
  if (has(Trait::Kind::RunsOn, callback.method)) {
    return thread == 0 || std::ranges::any_of(traits_, [&](const Trait& trait) {
             return trait.kind == Trait::Kind::RunsOn && is_about(trait, callback.method) &&
                    (trait.thread == Trait::Thread::Any ||
                     (trait.thread == Trait::Thread::Caller && (nested || is_lenient)));
           });
  }
  if (!has_threads_ || is_lenient) return true;
  const Type listener = info(callback.method).owner;
  const ThreadSet bound = world.objects[callback.slots[kReceiver]].bound.at(index_of(listener));
  if (bound != 0) return (bound & (1U << thread)) != 0;
  // It was never passed as this listener, but another object of its site may have been.
  return thread == 0 || std::ranges::none_of(traits_, [&](const Trait& trait) {
           return trait.kind == Trait::Kind::Binds && info(trait.method).parameter == listener;
         });
}

void Traitbook::bind(const Message& call, std::size_t slot, std::size_t thread, World& world) const {
  const Type type = slot_types(call.event, call.method).at(slot);
  if (!is_reference(type) || call.slots.at(slot) == 0 || reading_ == Reading::NotForbidden) return;
  Object& object = world.objects[call.slots.at(slot)];
  if (has_nesting_ && slot == kArgument && type != Type::Object) object.passed_to |= 1U << index_of(call.method);
  if (!has_threads_) return;
  ThreadSet threads = 0;
  for (const Trait& trait : traits_) {
    if (trait.kind != Trait::Kind::Binds || trait.method != call.method || trait.subject() != slot) continue;
    switch (trait.thread) {
      case Trait::Thread::Main: threads |= kMainThread; break;
      case Trait::Thread::Any: threads |= kAllThreads; break;
      case Trait::Thread::Caller: threads |= 1U << thread; break;
      case Trait::Thread::Receiver: threads |= world.objects[call.slots[kReceiver]].bound[index_of(Type::View)]; break;
    }
  }
  object.bound.at(index_of(type)) |= threads != 0 ? threads : kAllThreads;
}

bool Traitbook::counts_null(const Message& message, const World& world) const {
  return std::ranges::any_of(traits_, [&](const Trait& trait) {
    if (trait.kind != Trait::Kind::Counts || trait.method != message.method) return false;
    return !trait.source || std::ranges::any_of(world.history, [&](const Message& earlier) {
      return earlier.method == trait.source && earlier.passes_blamed_null &&
             (info(earlier.method).is_static || earlier.slots[kReceiver] == message.slots[kReceiver]);
    });
  });
}

}  // namespace hindsight::oracle
