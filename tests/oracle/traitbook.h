#pragma once

#include <cstdint>
#include <vector>

#include "oracle/world.h"

namespace hindsight::oracle {

/// Evaluates traits by their definition, on concrete objects.
///
/// The defaults for nesting and for threads depend on where objects go, which the verifier decides for a whole
/// allocation site at once. So each has two readings: what is certain to be allowed, which a proof must cover, and what
/// no trait forbids, which a witness may use.
class Traitbook {
 public:
  enum class Reading { Certain, NotForbidden };

  Traitbook(const std::vector<Trait>& traits, Reading reading);

  bool has_nesting() const { return has_nesting_; }
  bool has_threads() const { return has_threads_; }

  /// Whether `call` can run a callback of this method at all.
  bool may_nest(Method call, Method callback) const;
  bool may_nest(const Message& call, const Message& callback, const World& world) const;
  /// One bit for each `MustRun` trait that applies to the call.
  std::uint32_t owed_by(const Message& call, const World& world) const;
  /// Those of them that the callback satisfies.
  std::uint32_t paid_by(const Message& call, const Message& callback) const;

  bool may_run_on(std::size_t thread, bool nested, const Message& callback, const World& world) const;
  /// Records that the object in this slot of the call crossed the boundary, and to which threads that binds it.
  void bind(const Message& call, std::size_t slot, std::size_t thread, World& world) const;

  /// A null as this call's result, or as this callback's argument, counts.
  bool counts_null(const Message& message, const World& world) const;

 private:
  bool has(Trait::Kind kind, Method method) const;
  bool runs_by_default(const Message& call, const Message& callback, const World& world) const;

  const std::vector<Trait>& traits_;
  Reading reading_;
  bool has_nesting_ = false;
  bool has_threads_ = false;
  /// For each method, one bit for each kind of trait that is about it.
  std::array<std::uint32_t, kMethods.size()> kinds_{};
};

}  // namespace hindsight::oracle
