#include "spec/syntax_errors.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;

constexpr const char* kMessage = "a message that starts with `cb`, `cbret` or `ci`";

/// What people write out of habit, and the token that they mean.
std::optional<TokenKind> meant_by(std::string_view written) {
  if (written == "&&" || written == "&" || written == "AND") return TokenKind::And;
  if (written == "||" || written == "OR") return TokenKind::Or;
  if (written == "->" || written == "==>" || written == "→" || written == "⇒") return TokenKind::Implies;
  if (written == "!" || written == "¬" || written == "~" || written == "NOT") return TokenKind::Not;
  if (written == "…") return TokenKind::Ellipsis;
  return std::nullopt;
}

std::string_view without_quotes(std::string_view text) {
  for (const std::string_view quote : {"“", "”", "„", "‘", "’", "'", "\""}) {
    if (text.starts_with(quote)) text.remove_prefix(quote.size());
    if (text.ends_with(quote)) text.remove_suffix(quote.size());
  }
  return text;
}

class ErrorExplainer {
 public:
  ErrorExplainer(const syntax::File& file, TokenSpan span, std::size_t at, const std::vector<TokenKind>& expected)
      : file_(file), span_(span), at_(std::min(at, span.end)), expected_(expected), overran_(at > span.end) {}

  Diagnostic explain() const {
    // The parser took the next declaration's keyword for a name.
    if (overran_) return error(at_ - 1, fmt::format("expected a name after `{}`", text(at_ - 1)));
    for (const auto diagnose :
         {&ErrorExplainer::foreign_spelling, &ErrorExplainer::bad_quotes, &ErrorExplainer::stray,
          &ErrorExplainer::beyond_the_logic, &ErrorExplainer::incomplete_formula, &ErrorExplainer::misplaced}) {
      if (std::optional<Diagnostic> found = (this->*diagnose)()) return *found;
    }
    return unexpected();
  }

 private:
  using Guess = std::optional<Diagnostic>;

  Guess foreign_spelling() const {
    std::optional<TokenKind> meant = meant_by(text(at_));
    if (found() == TokenKind::Assign && expects(TokenKind::Implies)) meant = TokenKind::Implies;
    if (found() == TokenKind::Assign && expects(TokenKind::Once) && after_term()) meant = TokenKind::Equals;
    if (found() == TokenKind::Since && previous() == TokenKind::Close) meant = TokenKind::NotSince;
    if (found() == TokenKind::Bar && previous() == TokenKind::Close && !in_formula()) meant = TokenKind::Comma;
    if (found() == TokenKind::Comma && previous() == TokenKind::Close && kind(span_.begin) == TokenKind::Let &&
        syntax::is_message_keyword(kind(at_ + 1)))
      meant = TokenKind::Bar;
    if (!meant) return std::nullopt;
    const std::string right(syntax::spelling(*meant));
    return error(at_, fmt::format("write `{}` in place of `{}`", right, text(at_)))
        .offer(meant == TokenKind::Not ? right + " " : right);
  }

  Guess bad_quotes() const {
    const std::string_view written = text(at_);
    if (found() != TokenKind::Stray || without_quotes(written) == written) return std::nullopt;
    if (!written.starts_with('"')) {
      const std::string plain = logic::quote(without_quotes(written));
      const char* const sort = written.starts_with('\'') ? "single" : "typographic";
      return error(at_, fmt::format("these are {} quotes; write plain double ones: {}", sort, plain)).offer(plain);
    }
    const bool curled = written.find("”") != std::string_view::npos || written.find("“") != std::string_view::npos;
    return error(at_, curled ? "this string ends in a typographic quote; write a plain one: \""
                             : "this string has no closing `\"` on its line");
  }

  Guess stray() const {
    const std::string_view written = text(at_);
    if (written == "*" && !after_term())
      return error(at_, "write `_` for any value, or `...` for any remaining arguments").offer("_");
    if (found() != TokenKind::Stray) return std::nullopt;
    if (written.starts_with("/*")) {
      const std::size_t begin = file_.tokens[at_].range.begin;
      return Diagnostic{.range = {begin, begin + 2}, .message = "this comment has no closing `*/`"};
    }
    if (written == "#") return error(at_, "a comment starts with `//`").offer("//");
    if (written == "<" && previous() == TokenKind::Name) {
      return error(at_, "`<` is not supported: types have no type arguments, and values compare only by `==` and `!=`");
    }
    if (written == "[") return error(at_, "there are no array types; leave the variable untyped");
    if (static_cast<unsigned char>(written.front()) < ' ' || written == "\x7F") {
      return error(at_,
                   fmt::format("unexpected control character U+{:04X}; is this a text file?", int{written.front()}));
    }
    return std::nullopt;
  }

  Guess beyond_the_logic() const {
    const bool since =
        found() == TokenKind::NotSince || (found() == TokenKind::Not && kind(at_ + 1) == TokenKind::Since);
    if (found() == TokenKind::Open && syntax::is_message_keyword(kind(at_ + 1)) && expects(TokenKind::Cb) &&
        precedes(TokenKind::Bar)) {
      return error(at_, "messages with `|` between them need no parentheses, as in `once ci x.f() | ci x.g()`");
    }
    if (since && previous() == TokenKind::Close && !expects(TokenKind::Implies)) {
      return error(at_,
                   "temporal operators do not nest: `not since` stands between two plain messages, as in "
                   "`cb a.onPause() not since cb a.onResume()`; join further conditions with `and` or `or`");
    }
    const bool formula = found() == TokenKind::Once || found() == TokenKind::Never || found() == TokenKind::Open ||
                         found() == TokenKind::Not || syntax::is_quantifier(found());
    if (formula && previous() >= TokenKind::Once && previous() <= TokenKind::NotSince && previous() != TokenKind::Not &&
        expects(TokenKind::Cb)) {
      return error(at_,
                   fmt::format("temporal operators do not nest: write one plain message after `{}`, such as "
                               "`cb a.onStart()`, and join several conditions with `and` or `or`",
                               syntax::spelling(previous() == TokenKind::Since ? TokenKind::NotSince : previous())));
    }
    if (found() == TokenKind::Implies && follows(TokenKind::Ignoring))
      return error(at_, "`ignoring` ends a declaration; begin another rule for this `=>`");
    if (found() == TokenKind::Implies && (expects(TokenKind::Semicolon) || expects(TokenKind::Close)) &&
        follows(TokenKind::Implies)) {
      return error(at_, "a formula cannot have `=>`; write `never m or f` for \"if `m` occurred then `f`\"");
    }
    return std::nullopt;
  }

  Guess incomplete_formula() const {
    // A name where a message can stand is taken for that of a set.
    if (previous() == TokenKind::Name && expected_ == std::vector{TokenKind::Open})
      return error(at_ - 1, fmt::format("expected {}, but found `{}`", kMessage, text(at_ - 1)));
    if (!after_term() || !expects(TokenKind::Once) || !expects(TokenKind::Integer)) return std::nullopt;
    if (syntax::is_message_keyword(kind(at_ - 2))) {
      return error(at_ - 1, fmt::format("expected a call, such as `{}.method(...)`", text(at_ - 1)));
    }
    if (found() == TokenKind::Dot) {
      return error(at_ - 1,
                   "expected a formula; a message is written with its operator and kind, as in "
                   "`once ci v.setEnabled(true)`");
    }
    if (syntax::is_message_keyword(found()) || found() == TokenKind::Open) {
      return error(at_ - 1, fmt::format("`{}` is not an operator", text(at_ - 1)))
          .suggest(std::string(text(at_ - 1)), {"once", "never"});
    }
    return error(at_ - 1, fmt::format("`{0}` alone is not a formula; compare it with `==` or `!=`, or use a `let` as "
                                      "`{0}(...)`",
                                      text(at_ - 1)));
  }

  Guess misplaced() const {
    if (previous() == TokenKind::Ellipsis && found() == TokenKind::Comma) return error(at_ - 1, "`...` must come last");
    if (previous() == TokenKind::Close && found() == TokenKind::Dot) {
      return error(at_, "calls do not chain; name the result, as in `once ci y = x.first() and once ci y.second()`");
    }
    const bool as_name =
        kind(at_ + 1) == TokenKind::Colon || kind(at_ + 1) == TokenKind::Comma || kind(at_ + 1) == TokenKind::Close;
    if (syntax::is_keyword(found()) && (expects(TokenKind::Name) || previous() == TokenKind::Open) &&
        (as_name || syntax::is_declaration_keyword(previous()))) {
      return error(at_, fmt::format("`{}` is a keyword; choose another name", text(at_)));
    }
    if (previous() == TokenKind::Name && found() == TokenKind::Name && expects(TokenKind::Close)) {
      return error(at_, "expected `,` or `)`; a variable's type follows it after a colon, as in `(a: Activity)`");
    }
    return std::nullopt;
  }

  Diagnostic unexpected() const {
    if (found() == TokenKind::End) {
      if (at_ == 0) return error(0, "expected " + wanted());
      Diagnostic cut = error(at_ - 1, fmt::format("expected {} after `{}`", wanted(), text(at_ - 1)));
      if (expects(TokenKind::Semicolon)) cut.fixes.push_back({"Insert `;`", {{{cut.range.end, cut.range.end}, ";"}}});
      return cut;
    }
    const std::string choices = expects(TokenKind::Semicolon) && in_formula() ? "`and`, `or` or `;`" : wanted();
    Diagnostic wrong = error(at_, fmt::format("expected {}, but found `{}`", choices, text(at_)));
    if (found() != TokenKind::Name) return wrong;
    std::vector<std::string> keywords;
    for (const TokenKind each : expected_) {
      if (syntax::is_keyword(each) || (syntax::is_contextual(each) && !expects(TokenKind::Name)))
        keywords.emplace_back(syntax::spelling(each));
    }
    if (expects(TokenKind::Semicolon) && follows(TokenKind::Implies)) keywords.emplace_back("unless");
    if (at_ == span_.begin) keywords.insert(keywords.end(), {"allows", "forbids"});
    return wrong.suggest(std::string(text(at_)), keywords);
  }

  std::string wanted() const {
    if (expects(TokenKind::Rule) && !expects(TokenKind::Name))
      return "`rule`, `let`, `type`, `import`, `use`, `allows` or `forbids`";
    if (expects(TokenKind::Rule))
      return syntax::is_message_keyword(previous()) ? "a call, such as `a.onStart()`" : "a name";
    if (expects(TokenKind::Once)) return "a formula, such as `once cb a.onStart()`";
    if (expects(TokenKind::Cb)) return kMessage;
    if (expects(TokenKind::Integer)) return "a variable, `_` or a literal";
    if (expects(TokenKind::String)) return "a file name in double quotes";
    if (expects(TokenKind::Name)) return "a name";
    if (expects(TokenKind::Defers)) return "`=>`, or words such as `may run`, `defers` or `runs on`";
    std::vector<std::string_view> signs;
    signs.reserve(expected_.size());
    for (const TokenKind each : expected_) signs.push_back(syntax::spelling(each));
    return signs.empty() ? "`and` or `or`" : fmt::format("`{}`", fmt::join(signs, "` or `"));
  }

  /// Outside the declaration there is only `End`.
  TokenKind kind(std::size_t at) const {
    return at >= span_.begin && at < span_.end ? file_.tokens[at].kind : TokenKind::End;
  }
  std::string_view text(std::size_t at) const {
    return kind(at) == TokenKind::End ? "" : file_.slice(file_.tokens[at].range);
  }
  TokenKind found() const { return kind(at_); }
  TokenKind previous() const { return kind(at_ - 1); }
  bool after_term() const {
    return (previous() >= TokenKind::Wildcard && previous() <= TokenKind::Name) || previous() == TokenKind::Null;
  }
  bool follows(TokenKind earlier) const {
    return std::ranges::count(&file_.tokens[span_.begin], &file_.tokens[at_], earlier, &syntax::Token::kind) > 0;
  }
  bool precedes(TokenKind later) const {
    return std::ranges::count(&file_.tokens[at_], &file_.tokens[span_.end], later, &syntax::Token::kind) > 0;
  }
  bool in_formula() const { return kind(span_.begin) == TokenKind::Let || follows(TokenKind::Implies); }
  bool expects(TokenKind wanted) const { return std::ranges::find(expected_, wanted) != expected_.end(); }
  Diagnostic error(std::size_t at, std::string message) const {
    return {.range = file_.tokens[at].range, .message = std::move(message)};
  }

  const syntax::File& file_;
  TokenSpan span_;
  std::size_t at_;
  const std::vector<TokenKind>& expected_;
  bool overran_;
};

}  // namespace

Diagnostic explain(const syntax::File& file, TokenSpan declaration, std::size_t at,
                   const std::vector<TokenKind>& expected) {
  return ErrorExplainer(file, declaration, at, expected).explain();
}

Diagnostic explain_example(const syntax::File& file, TokenSpan example, std::size_t at) {
  const auto error = [&](std::size_t token, const char* message) {
    return Diagnostic{.range = file.tokens[std::min(token, example.end - 1)].range, .message = message};
  };
  if (at == example.begin + 1)
    return error(at, "an example needs a title in plain double quotes, as in `allows \"a restart\" { ... }`");
  std::size_t open = example.begin;
  while (open < std::min(at, example.end) && file.tokens[open].kind != TokenKind::OpenBrace) ++open;
  if (open == std::min(at, example.end))
    return error(at, "expected `{` and a history, or first `by` and the name of one rule");
  if (at >= example.end || file.tokens[at].kind != TokenKind::Semicolon)
    return error(open, "this history has no closing `}`");
  Diagnostic semicolon = error(at, "a history has one message on each line, and no `;`");
  semicolon.fixes.push_back({"Remove `;`", {{semicolon.range, ""}}});
  return semicolon;
}

bool precedes_operand(const syntax::File& file, std::size_t at) {
  if (at > 0 && file.tokens[at - 1].kind == TokenKind::Dot) return false;
  const TokenKind kind = meant_by(file.slice(file.tokens[at].range)).value_or(file.tokens[at].kind);
  return syntax::is_connective(kind) || kind == TokenKind::Implies;
}

}  // namespace hindsight::spec
