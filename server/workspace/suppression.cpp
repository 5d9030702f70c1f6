#include "workspace/suppression.h"

#include <algorithm>
#include <ranges>

#include "program/packages.h"

namespace hindsight::workspace {
namespace {

/// The marker in a comment, also in another case or with another separator. Empty if there is none.
std::string_view find_marker(std::string_view comment) {
  constexpr std::string_view kTool = "hindsight";
  constexpr std::string_view kVerb = "ignore";
  if (const std::size_t exact = comment.find(kIgnoreMarker); exact != std::string_view::npos) {
    return comment.substr(exact, kIgnoreMarker.size());
  }
  comment = trim(comment);
  const std::string lower = lower_case(comment);
  const std::size_t verb = lower.find_first_not_of(" -_:.", kTool.size());
  if (!lower.starts_with(kTool) || verb == std::string::npos || !lower.substr(verb).starts_with(kVerb)) return {};
  return lower.substr(verb).starts_with("ignores") ? std::string_view() : comment.substr(0, verb + kVerb.size());
}

bool ends_with_components(std::string_view path, const std::string& end) {
  return path == end || path.ends_with("/" + end);
}

bool is_comment_line(std::string_view line) {
  const std::string_view text = trim(line);
  return text.starts_with("//") || (text.starts_with("/*") && text.find("*/") == text.size() - 2);
}

/// The text of the comment on `line` that holds the marker, if one does. Slashes in a string start none.
std::string_view comment_on(std::string_view line) {
  char quote = '\0';
  for (std::size_t i = 0; i < line.size(); ++i) {
    const std::string_view rest = line.substr(i);
    if (quote != '\0') {
      if (line[i] == quote) quote = '\0';
      if (line[i] == '\\') ++i;
    } else if (line[i] == '"' || line[i] == '\'') {
      quote = line[i];
    } else if (rest.starts_with("//")) {
      return rest.substr(2);
    } else if (rest.starts_with("/*")) {
      const std::string_view comment = rest.substr(2, rest.find("*/", 2) - 2);
      if (!find_marker(comment).empty()) return comment;
      i += comment.size() + 3;
    }
  }
  return "";
}

std::optional<std::string> reason_on(std::string_view line, std::string_view check) {
  const std::optional<IgnoreComment> comment = ignore_comment_on(line);
  const bool accepts =
      comment && comment->marker == kIgnoreMarker && comment->covers(check) && !comment->reason.empty();
  return accepts ? std::optional(comment->reason) : std::nullopt;
}

}  // namespace

bool IgnoreComment::covers(std::string_view check) const {
  return checks.empty() || std::ranges::count(checks, check) > 0;
}

std::optional<IgnoreComment> ignore_comment_on(std::string_view line) {
  const std::string_view text = comment_on(line);
  const std::string_view marker = find_marker(text);
  if (marker.empty()) return std::nullopt;
  const std::string_view rest(marker.end(), text.end());
  const std::size_t colon = rest.find(':');
  IgnoreComment comment{.marker = std::string(marker)};
  if (colon != std::string_view::npos) comment.reason = trim(rest.substr(colon + 1));
  for (const auto listed : std::views::split(rest.substr(0, colon), ',')) {
    const std::string_view check = trim({listed.begin(), listed.end()});
    if (!check.empty()) comment.checks.emplace_back(check);
  }
  return comment;
}

int line_commented_on(const LineIndex& source, int line) {
  while (static_cast<std::size_t>(line) < source.line_count() && is_comment_line(source.line(line - 1))) ++line;
  return line;
}

bool matches(const Suppression& suppression, const model::Assertion& assertion) {
  const model::Location& location = assertion.location;
  // People copy a path from the repository's top as often as they write a bare name.
  const bool same_file =
      ends_with_components(location.file, suppression.file) || ends_with_components(suppression.file, location.file);
  return (suppression.fingerprint.empty() || suppression.fingerprint == assertion.fingerprint) &&
         (suppression.check.empty() || suppression.check == assertion.check) &&
         (suppression.file.empty() || same_file) &&
         (suppression.method.empty() || program::lies_within(location.method, suppression.method));
}

std::optional<std::string> comment_suppression(std::string_view source, int line, std::string_view check) {
  const LineIndex lines(source);
  if (line < 1 || static_cast<std::size_t>(line) > lines.line_count()) return std::nullopt;
  std::size_t index = static_cast<std::size_t>(line) - 1;
  std::optional<std::string> reason = reason_on(lines.line(index), check);
  for (; !reason && index > 0 && is_comment_line(lines.line(index - 1)); --index) {
    reason = reason_on(lines.line(index - 1), check);
  }
  return reason;
}

std::optional<std::string> table_suppression(const Configuration& configuration, const model::Assertion& assertion) {
  for (const Suppression& suppression : configuration.suppressions) {
    if (matches(suppression, assertion)) return suppression.reason;
  }
  return std::nullopt;
}

}  // namespace hindsight::workspace
