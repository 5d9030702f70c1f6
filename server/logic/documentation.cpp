#include "logic/documentation.h"

#include <algorithm>
#include <array>
#include <sstream>

#include "support/text.h"

namespace hindsight::logic {

std::string tagged(const Rule& rule, std::string_view tag) {
  static constexpr auto kTags = std::to_array<std::string_view>(
      {"Proves", "Fix", "Assumes", "Source", "Otherwise", "Step", "Comeback", "Because", "Leaks"});
  std::string text;
  bool is_wanted = false;
  std::istringstream lines(rule.documentation);
  for (std::string line; std::getline(lines, line);) {
    std::string_view words = trim(line);
    if (const std::string_view first = words.substr(0, words.find(':'));
        first != words && std::ranges::count(kTags, first) > 0) {
      is_wanted = first == tag;
      words = trim(words.substr(first.size() + 1));
    }
    if (is_wanted && !words.empty()) text.append(text.empty() ? "" : " ").append(words);
  }
  return text;
}

}  // namespace hindsight::logic
