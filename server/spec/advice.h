#pragma once

// The words after `is` that serve to rank and repair alarms.

#include <span>
#include <string_view>

#include "logic/rule.h"

namespace hindsight::spec {

struct AdviceWord {
  logic::Advice advice;
  std::string_view word;
  /// Whether it can be said of this message.
  bool (*suits)(const logic::MessagePattern&);
  /// A message that it suits.
  std::string_view example;
  /// What it says, to follow the message in a sentence.
  std::string_view meaning;
};

std::span<const AdviceWord> advice_words();
const AdviceWord& word_for(logic::Advice advice);

}  // namespace hindsight::spec
