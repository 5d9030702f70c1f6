#include "spec/format.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

#include "spec/history_reader.h"
#include "support/overloaded.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;

constexpr std::size_t kLineWidth = 120;
constexpr std::size_t kIndent = 2;

/// The tokens that start a line, with their indentation.
using LineBreaks = std::map<std::size_t, std::size_t>;

bool clings(TokenKind kind) {
  return kind == TokenKind::Close || kind == TokenKind::Comma || kind == TokenKind::Semicolon;
}

bool has_space_before(const syntax::File& file, std::size_t at) {
  if (at == 0) return false;
  const TokenKind previous = file.tokens[at - 1].kind;
  if (previous == TokenKind::Open || previous == TokenKind::Dot) return false;
  switch (file.tokens[at].kind) {
    case TokenKind::Close:
    case TokenKind::Colon:
    case TokenKind::Comma:
    case TokenKind::Dot:
    case TokenKind::Semicolon: return false;
    case TokenKind::Open:
      return previous != TokenKind::Name && previous != TokenKind::Glob &&
             (at < 2 || file.tokens[at - 2].kind != TokenKind::Dot);
    default: return true;
  }
}

/// For each token, whether a space stands before it. There is none in the alternatives of `x.(a|b)()`, nor before its
/// arguments.
std::vector<bool> find_spaces(const syntax::File& file) {
  std::vector<bool> spaces;
  bool in_alternatives = false;
  for (std::size_t at = 0; at < file.tokens.size(); ++at) {
    const bool opens = file.tokens[at].kind == TokenKind::Open;
    if (in_alternatives && file.tokens[at - 1].kind == TokenKind::Close && !opens) in_alternatives = false;
    spaces.push_back(!in_alternatives && has_space_before(file, at));
    if (at > 0 && opens) in_alternatives = file.tokens[at - 1].kind == TokenKind::Dot;
  }
  return spaces;
}

/// Chooses the line breaks, from the outside in and from left to right: a part is broken only if it does not fit.
class Layout {
 public:
  explicit Layout(const syntax::File& file) : file_(file), spaces_(find_spaces(file)), widths_{0} {
    for (std::size_t at = 0; at < file.tokens.size(); ++at) {
      widths_.push_back(widths_.back() + space_before(at) + count_characters(file.slice(file.tokens[at].range)));
    }
  }

  LineBreaks plan() && {
    for (const syntax::Declaration& declaration : file_.declarations) {
      break_at(declaration.range, 0);
      std::visit([&](const auto& body) { place(body, declaration.range); }, declaration.body);
    }
    breaks_[file_.tokens.size() - 1] = 0;
    return std::move(breaks_);
  }

 private:
  static void place(const syntax::Bare& /*body*/, Range /*whole*/) {}
  static void place(const syntax::NamedConstant& /*body*/, Range /*whole*/) {}
  static void place(const syntax::Example& /*body*/, Range /*whole*/) {}

  void place(const syntax::MessageSet& set, Range whole) {
    if (fits(whole)) return;
    const Range all = syntax::range_of(set.messages);
    break_at(all, kIndent);
    if (!fits(all)) fill_lines(set.messages, kIndent);
  }

  void place(const syntax::Alias& alias, Range whole) {
    if (fits(whole)) return;
    const Range first = alias.parts.front();
    break_at(first, kIndent);
    if (fits({first.begin, whole.end})) return;
    auto member = alias.members.begin();
    for (const Range part : alias.parts) {
      if (part != first) break_before_operator(part, kIndent);
      for (++member; member != alias.members.end() && member->range.end < part.end; ++member) {
        if (follows_comment(member->range) || !fits(member->range)) break_before_operator(member->range, 3 * kIndent);
      }
    }
  }

  void place(const syntax::Let& let, Range /*whole*/) { hang(let.formula, kIndent); }

  void place(const syntax::Rule& rule, Range /*whole*/) {
    for (const syntax::Binder& binder : rule.head | std::views::drop(1)) {
      const Range whole{binder.name.range.begin, (binder.type.empty() ? binder.name : binder.type.back()).range.end};
      if (follows_comment(whole) || !fits(whole)) break_at(whole, 2 * kIndent);
    }
    for (const syntax::Clause& clause : rule.clauses) place(clause);
  }

  void place(const syntax::Clause& clause) {
    place(clause.targets, clause.formula);
    hang(clause.formula, 2 * kIndent);
    if (clause.unless_escaped) {
      if (!clause.ignored.empty() || !fits({clause.formula.range.begin, clause.unless_escaped->end}))
        break_at(*clause.unless_escaped, kIndent);
    } else if (!clause.ignored.empty()) {
      break_before_operator(clause.ignored.front().range, kIndent);
    }
    place(clause.ignored, 2 * kIndent);
  }

  /// On one line with the `=>`, or else as many on each line as fit, and what follows them on the next.
  void place(const std::vector<syntax::Target>& targets, const syntax::Formula& formula) {
    const Range first = targets.front().range();
    const std::size_t arrow_end = file_.tokens[file_.token_from(formula.range.begin) - 1].range.end;
    break_at(first, kIndent);
    if (fits({first.begin, arrow_end}) || (targets.size() == 1 && targets.front().message.alternatives.empty())) return;
    if (!fits({first.begin, targets.back().range().end})) {
      for (const syntax::Target& target : targets) {
        if (follows_comment(target.range()) || !fits(target.range())) break_at(target.range(), kIndent);
        fill_lines(target.message, 3 * kIndent);
      }
    }
    breaks_[file_.token_from(targets.back().range().end)] = kIndent;
  }

  void place(const syntax::Trait& trait, Range whole) {
    const Range first = trait.messages.front().range;
    break_at(first, kIndent);
    if (fits({first.begin, whole.end})) return;
    place(trait.messages, kIndent);
    break_at(trait.verb, kIndent);
    place(trait.callbacks, 2 * kIndent);
    if (trait.condition) hang(*trait.condition, 2 * kIndent);
  }

  /// All on the line where they start, or else each on its own.
  void place(const std::vector<syntax::Message>& messages, std::size_t indent) {
    if (messages.empty()) return;
    const Range all = syntax::range_of(messages);
    if (fits(all) && (breaks_.contains(file_.token_from(all.begin)) || !follows_comment(all))) return;
    for (const syntax::Message& message : messages) {
      break_at(message.range, indent);
      fill_lines(message, indent + 2 * kIndent);
    }
  }

  /// As many alternatives on each line as fit.
  void fill_lines(const syntax::Message& message, std::size_t indent) {
    for (const syntax::Name& method : message.alternatives | std::views::drop(1)) {
      const bool last = &method == &message.alternatives.back();
      if (follows_comment(method.range) || !fits({method.range.begin, last ? message.range.end : method.range.end}))
        break_before_operator(method.range, indent);
    }
  }

  void fill_lines(const syntax::Choice& messages, std::size_t indent) {
    for (const syntax::Message& message : messages) {
      if (&message != &messages.front() && (follows_comment(message.range) || !fits(message.range)))
        break_before_operator(message.range, indent);
      fill_lines(message, indent + 2 * kIndent);
    }
  }

  /// A formula that goes on from `=>`, `=` or a quantifier: on the same line if it fits, else on the next.
  void hang(const syntax::Formula& formula, std::size_t indent) {
    if (fits({file_.tokens[file_.token_from(formula.range.begin) - 1].range.begin, formula.range.end})) return;
    const auto* quantified = std::get_if<syntax::Quantified>(&formula.node);
    if (quantified != nullptr && fits(quantified->prefix) && !follows_comment(formula.range)) {
      return hang(quantified->body.front(), indent);
    }
    break_at(formula.range, indent);
    place(formula, indent);
  }

  /// `indent` is for the lines after the first.
  void place(const syntax::Formula& formula, std::size_t indent) {
    if (fits(formula.range)) return;
    match(
        formula.node,
        [&](const syntax::Junction& junction) {
          for (const syntax::Formula& part : junction.parts) {
            if (&part != &junction.parts.front()) break_before_operator(part.range, indent);
            place(part, std::holds_alternative<syntax::Junction>(part.node) ? indent + kIndent : indent);
          }
        },
        [&](const syntax::Quantified& quantified) { hang(quantified.body.front(), indent + kIndent); },
        [&](const syntax::Group& group) {
          place(group.body.front(), column_after(file_.token_from(formula.range.begin)));
        },
        [&](const syntax::Negation& negation) { place(negation.body.front(), indent); },
        [&](const syntax::Temporal& temporal) { fill_lines(temporal.messages, indent + kIndent); },
        [&](const syntax::NotSince& since) {
          fill_lines(since.unseen, indent + 2 * kIndent);
          breaks_[file_.token_from(since.unseen.back().range.end)] = indent + kIndent;
          fill_lines(since.seen, indent + 2 * kIndent);
        },
        [](const auto&) {});
  }

  void break_at(Range part, std::size_t indent) { breaks_[file_.token_from(part.begin)] = indent; }

  /// If a comment follows the operator, the line ends there instead.
  void break_before_operator(Range operand, std::size_t indent) {
    breaks_[file_.token_from(operand.begin) - (follows_comment(operand) ? 0 : 1)] = indent;
  }

  /// Whether the part can stay on the line where it starts, with the punctuation that clings to its end.
  bool fits(Range part) const {
    std::size_t after = file_.token_from(part.end);
    while (clings(file_.tokens[after].kind)) ++after;
    return !has_comment(part) && column_after(after - 1) <= kLineWidth;
  }

  /// With the breaks chosen so far.
  std::size_t column_after(std::size_t token) const {
    const auto [first, indent] = *std::prev(breaks_.upper_bound(token));
    return indent + widths_[token + 1] - widths_[first] - space_before(first);
  }

  bool has_comment(Range part) const {
    const auto comment = std::ranges::lower_bound(file_.comments, part.begin, {}, &Range::begin);
    return comment != file_.comments.end() && comment->begin < part.end;
  }
  bool follows_comment(Range part) const {
    return has_comment({file_.tokens[file_.token_from(part.begin) - 1].range.end, part.begin});
  }
  std::size_t space_before(std::size_t at) const { return spaces_[at] ? 1 : 0; }

  const syntax::File& file_;
  std::vector<bool> spaces_;
  /// Of all the tokens before each, set on one line.
  std::vector<std::size_t> widths_;
  LineBreaks breaks_;
};

class LinePrinter {
 public:
  LinePrinter(const syntax::File& file, LineBreaks breaks) : file_(file), breaks_(std::move(breaks)) {}

  std::string print() && {
    const std::vector<bool> spaces = find_spaces(file_);
    auto comment = file_.comments.begin();
    std::size_t planned = 0;
    for (std::size_t at = 0; at < file_.tokens.size(); ++at) {
      const Range token = file_.tokens[at].range;
      const bool breaks = breaks_.contains(at);
      if (breaks) planned = breaks_.at(at);
      // Only a comment can force a break that was not planned.
      const std::size_t indent = breaks ? planned : planned + kIndent;
      bool ended = false;
      bool commented = false;
      for (; comment != file_.comments.end() && comment->begin < token.begin; ++comment) {
        write(*comment, file_.starts_line(comment->begin), true, indent);
        ended = file_.slice(*comment).starts_with("//");
        commented = true;
      }
      if (file_.tokens[at].kind != TokenKind::End) write(token, breaks || ended, commented || spaces[at], indent);
      if (file_.tokens[at].kind != TokenKind::OpenBrace) continue;
      while (file_.tokens[at].kind != TokenKind::CloseBrace) ++at;
      write_history({token.end, file_.tokens[at].range.begin});
      while (comment != file_.comments.end() && comment->begin < written_) ++comment;
    }
    return text_.empty() ? "" : text_ + "\n";
  }

 private:
  void write(Range piece, bool new_line, bool space, std::size_t indent) {
    if (!text_.empty() && new_line) {
      const bool blank_line = indent == 0 && std::ranges::count(file_.slice({written_, piece.begin}), '\n') > 1;
      text_.append(blank_line ? 2 : 1, '\n').append(indent, ' ');
    } else if (!text_.empty() && space) {
      text_ += ' ';
    }
    text_ += trim(file_.slice(piece));
    written_ = piece.end;
  }

  /// With its `}`. The lines and their indentation say something, so the block is only shifted.
  void write_history(Range history) {
    const LineIndex lines(file_.slice(history));
    std::size_t least = std::string::npos;
    for (std::size_t number = 0; number < lines.line_count(); ++number) {
      if (!trim(lines.line(number)).empty()) least = std::min(least, indentation_width(lines.line(number)));
    }
    bool blank_line = false;
    const std::size_t start = text_.size();
    for (std::size_t number = 0; number < lines.line_count(); ++number) {
      const std::string_view line = lines.line(number);
      const bool after_blank = std::exchange(blank_line, trim(line).empty()) && text_.size() > start;
      if (!blank_line)
        text_.append(after_blank ? 2 : 1, '\n')
            .append(kIndent + indentation_width(line) - least, ' ')
            .append(trim(line));
    }
    text_ += "\n}";
    written_ = history.end + 1;
  }

  const syntax::File& file_;
  LineBreaks breaks_;
  std::string text_;
  std::size_t written_ = 0;
};

}  // namespace

std::string format(const syntax::File& file) { return LinePrinter(file, Layout(file).plan()).print(); }

}  // namespace hindsight::spec
