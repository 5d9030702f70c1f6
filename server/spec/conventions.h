#pragma once

// The words that can follow `is` in a trait, and the conventions by which a project's app is modelled.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "logic/rule.h"

namespace hindsight::spec {

struct ConventionWord {
  logic::Convention convention;
  std::string_view word;
  /// Whether it can be said of this message.
  bool (*suits)(const logic::MessagePattern&);
  /// A message that it suits.
  std::string_view example;
  /// What it says, to follow the message in a sentence.
  std::string_view meaning;
};

std::span<const ConventionWord> convention_words();
const ConventionWord& word_for(logic::Convention convention);

/// Those of `specs/platform.cbcftl`.
const logic::Conventions& platform_conventions();

/// Those among the rules, and the platform's that are neither replaced nor disabled. The platform's count even where
/// the bundled rules are left out: without them nothing would construct an activity, and all of it would be refuted.
logic::Conventions conventions_in(const logic::Specification& rules, const std::vector<std::string>& disabled);

}  // namespace hindsight::spec
