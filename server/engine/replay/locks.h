#pragma once

#include <algorithm>
#include <vector>

#include "engine/replay/world.h"

namespace hindsight::engine {

/// The monitors and locks that the threads of a forward run hold.
class Locks {
 public:
  /// False if another thread has it, so that this one would wait.
  bool acquire(const Value& object, int thread) {
    const bool is_free =
        std::ranges::none_of(held_, [&](const Held& one) { return one.thread != thread && one.object.same(object); });
    held_.push_back({object, thread});
    return is_free;
  }
  void release(const Value& object, int thread) {
    const auto found =
        std::ranges::find_if(held_, [&](const Held& one) { return one.thread == thread && one.object.same(object); });
    if (found != held_.end()) held_.erase(found);
  }
  void release_all(int thread) {
    std::erase_if(held_, [&](const Held& one) { return one.thread == thread; });
  }

 private:
  struct Held {
    Value object;
    int thread;
  };

  std::vector<Held> held_;
};

}  // namespace hindsight::engine
