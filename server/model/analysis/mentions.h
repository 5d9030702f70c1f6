#pragma once

#include <algorithm>
#include <unordered_set>

#include "model/model.h"

namespace hindsight::model {

using TypeSet = std::unordered_set<Symbol>;

/// How the app's code mentions classes. An array counts as its element type.
struct Mentions {
  TypeSet constructed;
  /// A class literal goes somewhere that can make an instance of it.
  TypeSet reflected;
  /// The code expects values of the type.
  TypeSet expected;
  /// A value whose declared type is not the app's is cast to it.
  TypeSet cast;
  /// The app uses reflection, or a library that could make objects for it.
  bool has_makers = false;
};

Mentions collect_mentions(const Model& model);

/// Of the JDK, Kotlin, Android or its own libraries.
bool is_standard(Symbol type);

/// The type itself if it is no array.
Symbol innermost_type(const Model& model, Symbol type);

template <class Names>
bool extends_any(const Model& model, const program::Class& owner, const Names& names) {
  return std::ranges::any_of(model.hierarchy.ancestry(owner.name).types,
                             [&](Symbol super) { return std::ranges::find(names, super.view()) != names.end(); });
}

}  // namespace hindsight::model
