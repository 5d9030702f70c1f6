#pragma once

#include <unordered_map>

#include "model/conventions.h"
#include "model/coroutines/coroutines.h"
#include "model/lowering/app_classes.h"
#include "model/lowering/enums.h"
#include "model/lowering/kotlin_objects.h"
#include "model/lowering/rewriter.h"
#include "model/lowering/view_binding.h"

namespace hindsight::model {

/// Decodes app methods into the form that the analysis reads, with the idioms of compilers taken out.
///
/// Synthetic accessors and Kotlin's checking getters are inlined, so what happens in them happens on the caller's line.
class Normaliser {
 public:
  Normaliser(const AppClasses& classes, const Conventions& conventions, const LoweredCode& lowered)
      : classes_(classes),
        conventions_(conventions),
        lowered_(lowered),
        enums_(classes),
        objects_(classes),
        view_bindings_(classes) {}

  /// Throws `InputError` if the method cannot be decoded.
  Code normalise(const program::Class& owner, const program::Method& method);

 private:
  /// The code to put in place of the call, or null.
  const Code* inlined_for(const program::Invoke& call);
  std::optional<Code> inline_accessors(const Code& code);

  const AppClasses& classes_;
  const Conventions& conventions_;
  const LoweredCode& lowered_;
  EnumLowering enums_;
  ObjectEqualityLowering objects_;
  ViewBindingLowering view_bindings_;
  std::unordered_map<const program::Method*, std::optional<Code>> accessors_;
  int depth_ = 0;
};

}  // namespace hindsight::model
