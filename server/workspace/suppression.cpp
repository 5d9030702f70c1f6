#include "workspace/suppression.h"

#include "program/packages.h"
#include "support/text.h"

namespace hindsight::workspace {
namespace {

constexpr std::string_view kMarker = "hindsight-ignore";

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
      if (comment.find(kMarker) != std::string_view::npos) return comment;
      i += comment.size() + 3;
    }
  }
  return "";
}

/// `checks` is a list with commas. An empty one stands for all.
bool lists_check(std::string_view checks, std::string_view check) {
  std::string list = "," + std::string(checks) + ",";
  std::erase(list, ' ');
  return list == ",," || list.find("," + std::string(check) + ",") != std::string::npos;
}

std::optional<std::string> reason_on(std::string_view line, std::string_view check) {
  const std::string_view comment = comment_on(line);
  const std::size_t marker = comment.find(kMarker);
  if (marker == std::string_view::npos) return std::nullopt;
  const std::string_view rest = comment.substr(marker + kMarker.size());
  const std::size_t colon = rest.find(':');
  if (colon == std::string_view::npos || !lists_check(rest.substr(0, colon), check)) return std::nullopt;
  const std::string_view reason = trim(rest.substr(colon + 1));
  return reason.empty() ? std::nullopt : std::optional(std::string(reason));
}

}  // namespace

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

std::optional<std::string> find_suppression(const model::Assertion& assertion, const Configuration& configuration,
                                            const SourceIndex& sources) {
  for (const Suppression& suppression : configuration.suppressions) {
    if (matches(suppression, assertion)) return suppression.reason;
  }
  const auto file = sources.find(assertion.location.file);
  if (!file) return std::nullopt;
  return comment_suppression(read_source(*file).value_or(""), assertion.location.line, assertion.check);
}

}  // namespace hindsight::workspace
