#pragma once

// A rule that waits for a method which does not exist makes its callback impossible, and so proves anything. Such a
// rule is left out. A trait is kept, since without it fewer histories might be considered.

#include <set>
#include <string>
#include <vector>

#include "spec/analysis.h"
#include "spec/catalog.h"
#include "spec/lints.h"

namespace hindsight::spec {

struct Typos {
  /// The names of the rules to leave out.
  std::set<std::string> rules;
  /// Each names its rule or trait, and stands in that one's file.
  std::vector<Diagnostic> warnings;

  logic::Specification remove_from(logic::Specification loaded) const;
  /// One of the warnings says what this lint does, and more.
  bool covers(const Diagnostic& lint) const;
};

/// Finds the methods that `lint_names` would warn of in the user's rules, with their `let`s expanded. A method is right
/// all the same if the app uses it, or if a bundled file names it on the same types: the catalog may hold another
/// version of its library, or only a part. Only such a doubt costs time, or consults `is_in_app` and the cache.
/// A type is a typo if the platform lacks it, and has one with much the same name.
Typos find_typos(const Analysis& analysis, const Catalog& catalog, const IsInApp& is_in_app, ParseCache& cache);

}  // namespace hindsight::spec
