#pragma once

// Which code can lead to an effect, such as a write to one field. The search skips all other code.

#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "model/traits/nesting.h"

namespace hindsight::model {

struct Effect {
  /// The instructions that have it.
  std::vector<Point> instructions;
  /// Or it is that one of these runs inside other code: a callback in a callin, an initialiser at a use of its class.
  std::vector<EntryId> callbacks;
  /// It is on an object that exists already, so to make one and run its constructor does not have it.
  bool is_on_old_object = false;

  friend auto operator<=>(const Effect&, const Effect&) = default;
};

/// A method, as one call runs it. Without a call, with any arguments.
struct Callee {
  MethodId method;
  CallId call;
};

/// The code that can have one effect: *directly*, by the app's own calls, or through an entry that starts inside it.
struct Reach {
  static constexpr std::uint8_t kNever = UINT8_MAX;

  std::vector<Point> instructions;
  /// For each method, how many calls away the effect is. See `length_of`.
  std::vector<std::uint8_t> distances;
  std::size_t method_count = 0;
  /// For each call, whether it can lead there with the arguments that it has: by a callee, and by a callback.
  std::vector<bool> calls;
  std::vector<bool> callins;
  /// Those that need no callin for it, since a nested callback can run by itself as well, and those that can catch what
  /// such a callback throws.
  std::vector<EntryId> entries;
  int distance_of_nearest_entry = 0;
  /// Those with a callback whose code leads there.
  std::vector<const Nesting::Group*> groups;

  std::vector<bool> direct_methods;
  std::vector<bool> direct_calls;
  /// Also the initialisers that the framework cannot start.
  std::vector<EntryId> direct_entries;
  /// The execution can go on after an entry that starts inside this code has thrown.
  bool may_recover = false;

  int distance_of(Callee callee) const {
    return callee.method && (!callee.call || calls[callee.call.index]) ? distances[callee.method.index] : kNever;
  }
  bool has(Callee callee) const { return distance_of(callee) != kNever; }
  bool has_directly(Callee callee) const {
    return direct_methods[callee.method.index] && direct_calls[callee.call.index];
  }
};

/// Most uses of a class do not start its initialiser, and most calls of `toString` do not reach a given one, so these
/// count as several calls.
int length_of(const Model& model, const Call& call, MethodId callee);

/// The index of the parameter whose value the register always has, if there is one.
std::optional<std::size_t> parameter_behind(const Procedure& procedure, Register holder);

/// Remembers the large reaches, which many assertions ask for. Safe to share between threads.
class EffectIndex {
 public:
  explicit EffectIndex(const System& system) : system_(system) {}

  std::shared_ptr<const Reach> reach_of(Effect effect) const;

 private:
  const std::shared_ptr<const Reach>& all_remote_code() const;

  const System& system_;
  mutable std::once_flag has_remote_code_;
  mutable std::shared_ptr<const Reach> remote_code_;
  mutable std::mutex mutex_;
  mutable std::size_t remembered_bytes_ = 0;
  mutable std::map<Effect, std::shared_ptr<const Reach>> known_;
};

}  // namespace hindsight::model
