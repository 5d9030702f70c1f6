#pragma once

// Jetpack Compose. What a screen's own code gives to its composition runs only while that lasts.

#include <set>

#include "model/coroutines/builders.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model::coroutines {

inline constexpr std::string_view kComposePackages = "androidx.compose.";
inline constexpr std::string_view kDisposal = "androidx.compose.runtime.DisposableEffectResult";

/// The rules know by this interface a function that a screen gave to its composition.
inline constexpr std::string_view kComposedFunction = "hindsight.ComposedFunction";

std::span<const Lowering> compose_lowerings();

/// The idioms of the Compose compiler in one method.
class Composition {
 public:
  Composition(const Caller& caller, const program::Class& owner, const program::Method& method);

  /// Emits what stands for an instruction that remembers a lambda or a scope. False for any other. These are taken to
  /// be made anew each time, so that they do not pass through the framework.
  bool lower_memoisation(Pc pc, Rewriter& out) const;
  /// Replaces each function that the call gives to the composition by one that first asks whether that is over.
  void guard_functions(Site& site, program::Invoke& call, Rewriter& out) const;
  /// Makes an `onDispose` block ask the same.
  void guard_disposal(Rewriter& out) const;
  /// Emits the reading of the activity or fragment in whose class the method is written. None if there is none.
  Register load_screen(Rewriter& out) const;

 private:
  bool is_screen(Symbol type) const;
  bool is_memoised(Register value) const;
  void find_memoisation();
  std::optional<std::size_t> arity_of_function(Symbol type) const;

  const Caller& caller_;
  const program::Program& program_;
  const program::Class& owner_;
  const program::Method& method_;
  std::set<Pc> memoising_;
};

}  // namespace hindsight::model::coroutines
