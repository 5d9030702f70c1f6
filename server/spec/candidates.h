#pragma once

// From a witness that cannot happen to rules that would say so. They are guesses, for the user to confirm.

#include <string>
#include <string_view>
#include <vector>

#include "logic/history.h"
#include "spec/app_names.h"
#include "spec/catalog.h"
#include "spec/diagnostic.h"

namespace hindsight::spec {

struct Candidate {
  /// In plain words, such as "`onResume` comes only after `onCreate`".
  std::string title;
  /// Its documentation labels it as an assumption.
  logic::Rule rule;
  /// Of the message that it forbids.
  std::size_t position = 0;
};

/// Rules of the shapes "only once", "only after", "not after" and "only between", each of which the history breaks.
/// The likeliest come first. Their names and meanings differ from each other's and from those of `loaded`.
/// `callins` are the app's, among which it looks for the registration that a call of the history ends.
std::vector<Candidate> suggest_rules(const logic::History& history, const logic::Specification& loaded,
                                     const Catalog& catalog, std::size_t limit = 24,
                                     const AppNames::Methods& callins = {});

/// A rule that waits for one registration would rule out the objects that are registered in another way. So this adds
/// the app's variants of that call, such as `postDelayed` to `post`, and then `unless escaped`.
logic::Rule confine_to_registered(logic::Rule rule, const AppNames::Methods& callins, const Catalog& catalog);

/// The insertions that add the rule to the end of a file's decoded text, formatted and with the imports that it needs.
std::vector<Edit> insert_rule(std::string_view text, const logic::Rule& rule);

}  // namespace hindsight::spec
