#include "oracle/world.h"

#include <cstdint>

#include "support/overloaded.h"

namespace hindsight::oracle {
namespace {

class Digest {
 public:
  std::uint64_t of(const World& world) && {
    add(world.progress);
    for (const ClassState state : world.classes) add(state);
    for (const Object& object : world.objects) add(object);
    for (const Message& message : world.history) add(message);
    for (const Thread& thread : world.threads) {
      add(thread.tasks.size());
      if (thread.tasks.empty()) continue;
      add(thread.result);
      for (const Task& task : thread.tasks) add(task);
      for (const Frame& frame : thread.frames) {
        for (const Value value : frame.locals) add(value);
      }
    }
    return digest_;
  }

 private:
  template <class... Words>
  void add(Words... words) {
    (mix(static_cast<std::uint64_t>(words)), ...);
  }
  void mix(std::uint64_t word) {
    digest_ = (digest_ + word + 1) * 0x9e3779b97f4a7c15U;
    digest_ ^= digest_ >> 32U;
  }
  static std::uintptr_t address(const void* code) { return reinterpret_cast<std::uintptr_t>(code); }

  void add(Value value) {
    add(std::int64_t{value.bits} * 4 + (value.bits == 0 && value.blamed ? 2 : 0) + (value.undecided ? 1 : 0));
  }

  void add(const Message& message) {
    add(message.event, message.method, message.slots[0], message.slots[1], message.slots[2],
        message.passes_blamed_null);
  }

  void add(const Object& object) {
    add(object.types, object.held, object.made_by_library, object.registered, object.promised, object.role,
        object.passed_to);
    for (const Type type : {Type::View, Type::Clicker, Type::Listener}) add(object.bound[index_of(type)]);
    for (std::size_t i = 0; i < kFields.size(); ++i) {
      if (kFields[i].is_static ? object.types == 0 : object.is(kFields[i].owner)) add(object.fields[i]);
    }
  }

  void add(const Task& task) {
    add(task.index());
    match(
        task, [&](const Running& it) { add(address(it.block), it.next); },
        [&](const Looping& it) { add(address(it.loop)); }, [&](const Guarding& it) { add(address(it.attempt)); },
        [&](const Rethrowing& it) { add(it.thrown.type, it.thrown.failure.value_or(Failure{}).line); },
        [&](const Locking& it) { add(it.monitor, address(it.body), it.acquired); },
        [&](const Entering& it) { add(it.owner, it.method, it.receiver); },
        [&](const Returning& it) { add(address(it.call)); }, [&](const Initialising& it) { add(it.type, it.started); },
        [&](const Constructing& it) { add(it.type, it.to.value_or(Local::Self), it.object); },
        [&](const InCallback& it) { add(it.entry); },
        [&](const InCall& it) {
          add(it.message);
          add(address(it.call), it.blames_null, it.ran_callback, it.owed);
        });
  }

  std::uint64_t digest_ = 0;
};

}  // namespace

std::uint64_t digest_of(const World& world) { return Digest().of(world); }

}  // namespace hindsight::oracle
