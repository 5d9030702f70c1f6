#include "spec/opposites.h"

#include <algorithm>
#include <array>
#include <utility>

#include "support/text.h"

namespace hindsight::spec {
namespace {

constexpr auto kOpposites = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"create", "destroy"},      {"start", "stop"},         {"resume", "pause"},
     {"attach", "detach"},       {"add", "remove"},         {"post", "remove"},
     {"register", "unregister"}, {"bind", "unbind"},        {"subscribe", "unsubscribe"},
     {"subscribe", "dispose"},   {"show", "dismiss"},       {"open", "close"},
     {"start", "cancel"},        {"execute", "cancel"},     {"schedule", "cancel"},
     {"request", "remove"},      {"connect", "disconnect"}, {"acquire", "release"},
     {"add", "clear"},           {"create", "finish"}});

/// They end something, though no one verb begins it.
constexpr auto kOtherEndings = std::to_array<std::string_view>(
    {"abort", "complete", "disable", "end", "error", "quit", "reset", "shutdown", "terminate"});

}  // namespace

bool has_verb(std::string_view method, std::string_view verb) {
  return lower_case(method).substr(method.starts_with("on") ? 2 : 0).starts_with(verb);
}

bool names_beginning(std::string_view method) {
  return std::ranges::any_of(kOpposites, [&](const auto& pair) { return has_verb(method, pair.first); });
}

bool names_ending(std::string_view method) {
  return std::ranges::any_of(kOpposites, [&](const auto& pair) { return has_verb(method, pair.second); });
}

bool may_end_something(std::string_view method) {
  return names_ending(method) ||
         std::ranges::any_of(kOtherEndings, [&](std::string_view verb) { return has_verb(method, verb); });
}

bool name_opposites(std::string_view beginning, std::string_view ending) {
  return std::ranges::any_of(
      kOpposites, [&](const auto& pair) { return has_verb(beginning, pair.first) && has_verb(ending, pair.second); });
}

}  // namespace hindsight::spec
