#include "report/wording.h"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/libraries.h"
#include "support/text.h"

namespace hindsight::report {
namespace {

constexpr std::size_t kPlacesInAWarning = 5;

bool is_obeyed(char32_t code_point) {
  const auto within = [&](char32_t first, char32_t last) { return code_point >= first && code_point <= last; };
  return code_point < 0x20 || within(0x7F, 0x9F) || within(0x2028, 0x202E) || within(0x2066, 0x2069);
}

/// The parts in brackets, if there are any.
std::string aside(const std::vector<std::string>& parts) {
  return parts.empty() ? "" : fmt::format(" ({})", fmt::join(parts, ", "));
}

std::vector<std::string> nonzero(std::initializer_list<std::pair<std::size_t, const char*>> counts) {
  std::vector<std::string> parts;
  for (const auto& [count, label] : counts) {
    if (count != 0) parts.push_back(fmt::format("{} {}", count, label));
  }
  return parts;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun, std::string_view plural_ending) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : plural_ending);
}

std::string summarise(const Tally& total) {
  std::string text =
      fmt::format("{}: {}{}, {} unknown, {} refuted{}", counted(total.assertions, "assertion"),
                  counted(total.alarms, "alarm"), aside(nonzero({{total.replayed, "replayed"}})), total.unknown,
                  total.refuted, aside(nonzero({{total.certified, "certified"}, {total.unreachable, "unreachable"}})));
  for (const std::string& part : nonzero({{total.suppressed, "suppressed"}, {total.baselined, "in the baseline"}})) {
    text += ", " + part;
  }
  return text;
}

std::optional<std::string> warn_of_unreachable(const Report& report) {
  std::set<std::pair<std::string_view, std::string>> lines;
  std::vector<std::string> places;
  for (const Entry& entry : report.entries) {
    if (entry.is_finding() || !entry.outcome.unreachable) continue;
    const model::Location& location = entry.assertion.location;
    const bool is_new = lines.emplace(location.file, short_place(location)).second;
    if (is_new && places.size() < kPlacesInAWarning) places.push_back(short_place(location));
  }
  if (lines.empty()) return std::nullopt;
  const std::size_t more = lines.size() - places.size();
  return fmt::format(
      "{} unreachable, so nothing was checked there: {}{}. The usual cause is a missing or false rule, or a callback "
      "that is never registered",
      counted(lines.size(), "line") + (lines.size() == 1 ? " is" : " are"), fmt::join(places, ", "),
      more > 0 ? fmt::format(" and {} more", more) : "");
}

std::vector<std::string> all_warnings(const Report& report) {
  std::vector<std::string> warnings = report.warnings;
  if (auto unreachable = warn_of_unreachable(report)) warnings.push_back(std::move(*unreachable));
  if (auto undescribed = warn_of_undescribed(report.undescribed)) warnings.push_back(std::move(*undescribed));
  return warnings;
}

std::string explain_unknown(const engine::Outcome& outcome) {
  if (outcome.depth <= 0) return outcome.reason;
  return fmt::format("{}; no order of up to {} fails", outcome.reason,
                     counted(static_cast<std::size_t>(outcome.depth), "relevant callback"));
}

std::string explain_likelihood(const engine::Outcome& outcome) {
  if (!outcome.likelihood) return "";
  return name_of(*outcome.likelihood) + (outcome.likelihood_reason.empty() ? "" : ": " + outcome.likelihood_reason);
}

std::string explain_reproduction(const engine::Witness& witness) {
  return fmt::to_string(fmt::join(witness.instructions, " "));
}

std::string explain_fix(const engine::Fix& fix) { return "Fix, proved: " + fix.text; }

std::string explain_listener(const engine::Listener& listener) {
  return fmt::format("{} {} {}", listener.role, listener.location.line > 0 ? "at" : "in",
                     short_place(listener.location));
}

std::string explain_acceptance(const Entry& entry) {
  return entry.suppression ? "suppressed: " + *entry.suppression : "in the baseline";
}

std::string short_place(const model::Location& location) {
  if (location.line > 0) return fmt::format("{}:{}", location.file.substr(location.file.rfind('/') + 1), location.line);
  const std::size_t method = location.method.rfind('.');
  if (method == std::string::npos || method == 0) return location.method;
  return location.method.substr(location.method.rfind('.', method - 1) + 1);
}

std::vector<std::string> wrap(std::string prose, std::size_t width) {
  std::ranges::replace(prose, '\n', ' ');
  std::vector<std::string> lines;
  for (std::string_view rest = trim(prose); !rest.empty(); rest = trim(rest.substr(lines.back().size()))) {
    const std::size_t space = rest.size() <= width ? rest.size() : rest.rfind(' ', width);
    lines.emplace_back(rest.substr(0, space != std::string_view::npos ? space : rest.find(' ')));
  }
  return lines;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::optional<char32_t> letter = take_utf8(text);
    if (!letter) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    } else if (is_obeyed(*letter)) {
      shown += fmt::format("\\u{:04x}", static_cast<unsigned>(*letter));
    } else {
      append_utf8(shown, *letter);
    }
  }
  return shown;
}

std::string printable_lines(std::string_view text) {
  std::string shown;
  for (std::size_t kept = text.find_first_of("\n\t"); kept != std::string_view::npos;
       kept = text.find_first_of("\n\t")) {
    shown += printable(text.substr(0, kept)) + text[kept];
    text.remove_prefix(kept + 1);
  }
  return shown + printable(text);
}

}  // namespace hindsight::report
