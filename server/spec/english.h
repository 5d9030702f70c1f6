#pragma once

// A rule's meaning for a reader who does not know the language. Code stands between backticks.

#include <string>
#include <vector>

#include "logic/rule.h"

namespace hindsight::spec {

/// A sentence, which may end in a list.
struct Prose {
  std::string text;
  std::vector<Prose> items;
};

Prose rule_in_english(const logic::Rule& rule);

Prose trait_in_english(const logic::Trait& trait);

/// For a set of messages over the variables of `let`.
Prose set_in_english(const logic::Rule& let, const std::vector<logic::MessagePattern>& messages);

/// For a `let`, as `Definition` keeps it.
Prose let_in_english(const logic::Rule& let);

}  // namespace hindsight::spec
