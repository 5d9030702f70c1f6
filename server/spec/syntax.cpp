#include "spec/syntax.h"

#include <algorithm>
#include <array>

#include "support/text.h"

namespace hindsight::spec::syntax {

logic::MessageKind message_kind(TokenKind kind) {
  if (kind == TokenKind::Cb) return logic::MessageKind::Callback;
  return kind == TokenKind::Cbret ? logic::MessageKind::CallbackReturn : logic::MessageKind::Callin;
}

std::string_view spelling(TokenKind kind) {
  static constexpr auto kSpellings = std::to_array<std::string_view>(
      {"",        "use",    "import",  "type",   "let",     "rule",     "throws",  "ignoring",  "cb",
       "cbret",   "ci",     "new",     "once",   "never",   "not",      "since",   "not since", "and",
       "or",      "exists", "forall",  "null",   "true",    "false",    "returns", "unless",    "escaped",
       "may",     "must",   "run",     "defers", "is",      "deferred", "runs",    "on",        "binds",
       "to",      "counts", "if",      "locks",  "unlocks", "yields",   "as",      "fresh",     "allows",
       "forbids", "by",     "usually", "=>",     "==",      "!=",       "=",       "...",       ".",
       ",",       ":",      ";",       "|",      "(",       ")",        "{",       "}",         "_"});
  static_assert(kSpellings.size() == static_cast<std::size_t>(TokenKind::Integer));
  return kind < TokenKind::Integer ? kSpellings[static_cast<std::size_t>(kind)] : "";
}

Name Name::first_part() const {
  const std::string part = text.substr(0, text.find('.'));
  return {part, {range.begin, std::min(range.end, range.begin + part.size())}};
}

Name Name::last_part() const {
  const std::string part = text.substr(text.rfind('.') + 1);
  return {part, {range.end - part.size(), range.end}};
}

void for_each_part(const Formula& formula, const std::function<void(const Formula&)>& visit) {
  visit(formula);
  if (const auto* junction = std::get_if<Junction>(&formula.node)) {
    for (const Formula& part : junction->parts) for_each_part(part, visit);
  } else if (const auto* quantified = std::get_if<Quantified>(&formula.node)) {
    for_each_part(quantified->body.front(), visit);
  } else if (const auto* group = std::get_if<Group>(&formula.node)) {
    for_each_part(group->body.front(), visit);
  } else if (const auto* negation = std::get_if<Negation>(&formula.node)) {
    for_each_part(negation->body.front(), visit);
  }
}

std::string_view File::slice(Range range) const {
  return std::string_view(text).substr(range.begin, range.end - range.begin);
}

std::size_t File::token_from(std::size_t offset) const {
  const auto found = std::ranges::lower_bound(tokens, offset, {}, [](const Token& token) { return token.range.begin; });
  return std::min<std::size_t>(found - tokens.begin(), tokens.size() - 1);
}

bool File::starts_line(std::size_t offset) const {
  const std::size_t before = slice({0, offset}).find_last_not_of(" \t");
  return before == std::string_view::npos || text[before] == '\n';
}

std::size_t File::comments_above(std::size_t offset) const {
  auto comment = std::ranges::lower_bound(comments, offset, {}, &Range::begin);
  while (comment != comments.begin()) {
    --comment;
    const std::string_view gap = slice({comment->end, offset});
    const bool adjacent =
        gap.find_first_not_of(" \t\n") == std::string_view::npos && std::ranges::count(gap, '\n') <= 1;
    if (!adjacent || !starts_line(comment->begin)) break;
    offset = comment->begin;
  }
  return offset;
}

std::string File::documentation_above(std::size_t offset) const {
  std::string lines;
  auto comment = std::ranges::lower_bound(comments, comments_above(offset), {}, &Range::begin);
  for (; comment != comments.end() && comment->begin < offset; ++comment) {
    const std::string_view line = slice(*comment);
    if (line.starts_with("///") && !line.starts_with("////")) lines.append(trim(line.substr(3))).append("\n");
  }
  return std::string(trim(lines));
}

}  // namespace hindsight::spec::syntax
