#pragma once

// A rule file as it is written. Nothing is lost: the tree has a range for each part, and the tokens and comments cover
// all that is not white space, also where the text does not parse.

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "logic/rule.h"
#include "spec/diagnostic.h"

namespace hindsight::spec::syntax {

/// In the order of the grammar's tokens. The short notation has the kinds of the words that it stands for.
enum class TokenKind {
  // clang-format off
  End,
  Use, Import, Type, Let, Rule, Throws, Ignoring, Cb, Cbret, Ci, New, Once, Never, Not, Since, NotSince, And, Or,
  Exists, Forall, Null, True, False,
  Returns, Unless, Escaped, May, Must, Run, Defers, Is, Deferred, Runs, On, Binds, To, Counts, If, Locks, Unlocks,
  Yields, As, Fresh, Allows, Forbids, By, Usually,
  Implies, Equals, Differs, Assign, Ellipsis, Dot, Comma, Colon, Semicolon, Bar, Open, Close, OpenBrace,
  CloseBrace, Wildcard,
  Integer, String, Name, Glob, Comment, Space, Stray,
  // clang-format on
};

constexpr bool is_keyword(TokenKind kind) { return kind >= TokenKind::Use && kind <= TokenKind::False; }
/// A keyword only where the grammar expects it. Among a file's tokens it is always a `Name`.
constexpr bool is_contextual(TokenKind kind) { return kind >= TokenKind::Returns && kind <= TokenKind::Usually; }
constexpr bool is_declaration_keyword(TokenKind kind) { return kind >= TokenKind::Use && kind <= TokenKind::Rule; }
constexpr bool is_example_keyword(TokenKind kind) { return kind == TokenKind::Allows || kind == TokenKind::Forbids; }
constexpr bool is_message_keyword(TokenKind kind) { return kind >= TokenKind::Cb && kind <= TokenKind::Ci; }
constexpr bool is_connective(TokenKind kind) { return kind == TokenKind::And || kind == TokenKind::Or; }
constexpr bool is_quantifier(TokenKind kind) { return kind == TokenKind::Exists || kind == TokenKind::Forall; }

/// `kind` is one of the message keywords.
logic::MessageKind message_kind(TokenKind kind);

/// How a keyword or a sign is written in words; empty for any other kind.
std::string_view spelling(TokenKind kind);

struct Token {
  TokenKind kind = TokenKind::End;
  Range range;
};

/// One word, or several with dots between them.
struct Name {
  std::string text;
  Range range;

  Name first_part() const;
  Name last_part() const;
};

struct Term {
  Range range;
  /// Empty unless the term is a variable or a named constant.
  std::string variable;
  /// Otherwise the wildcard or the literal.
  logic::Argument constant;
  /// The union `T` of the argument `_: T`.
  std::vector<Name> type;
};

struct Binder {
  Name name;
  /// A union; empty if the variable is untyped.
  std::vector<Name> type;
};

/// A message as it is spelled out, or the use of a named set of them.
struct Message {
  Range range;
  logic::MessageKind kind = logic::MessageKind::Callback;
  std::optional<Term> result;
  /// A variable, `_` or a type. Empty if it was left out, which is an error.
  Name receiver;
  /// For a constructor: `logic::kConstructor`, with the range of `new`.
  Name method;
  /// All the methods of `x.(a|b)()`, of which `method` is the first. Empty without the parentheses.
  std::vector<Name> alternatives;
  std::vector<Term> arguments;
  bool more_arguments = false;
  /// With the parentheses.
  Range argument_list;
  /// The name of the set. Its use has only the ranges and `arguments` besides.
  std::optional<Name> set;

  std::span<const Name> methods() const { return alternatives.empty() ? std::span(&method, 1) : alternatives; }
};

/// Messages with `|` between them. It is never empty.
using Choice = std::vector<Message>;

inline Range range_of(std::span<const Message> messages) {
  return {messages.front().range.begin, messages.back().range.end};
}

struct Formula;

struct Constant {
  bool value = false;
};
/// `once` or `never`.
struct Temporal {
  bool once = false;
  Choice messages;
};
struct NotSince {
  Choice unseen;
  Choice seen;
};
struct Fresh {
  Name variable;
};
struct Comparison {
  Term left;
  Term right;
  bool equal = true;
};
/// The use of a `let`.
struct Call {
  Name let;
  std::vector<Term> arguments;
};
/// At least two parts.
struct Junction {
  bool conjunction = false;
  std::vector<Formula> parts;
};
/// Here, in `Group` and in `Negation`, the body is exactly one formula.
struct Quantified {
  bool universal = false;
  std::vector<Binder> binders;
  /// From the keyword to the end of the binders.
  Range prefix;
  std::vector<Formula> body;
};
/// In parentheses.
struct Group {
  std::vector<Formula> body;
};

struct Negation {
  std::vector<Formula> body;
};

struct Formula {
  Range range;
  std::variant<Constant, Temporal, NotSince, Fresh, Comparison, Call, Junction, Quantified, Group, Negation> node;
};

/// Calls `visit` with the formula and with each formula inside it, parents first.
void for_each_part(const Formula& formula, const std::function<void(const Formula&)>& visit);

/// Has nothing but its name: a `use`, an `import`, or a declaration that does not parse.
struct Bare {};
struct Alias {
  /// One of `package.(A|B)` has its full name, and the range of its last part.
  std::vector<Name> members;
  /// What is written between the `|`s.
  std::vector<Range> parts;
};
struct Let {
  std::vector<Binder> head;
  Formula formula;
};
/// A `let` that names messages.
struct MessageSet {
  std::vector<Binder> head;
  Choice messages;
};
/// A `let` that names a number or a string.
struct NamedConstant {
  logic::Argument value;
};
struct Target {
  Message message;
  /// The name after `as`.
  std::optional<Name> label;
  /// The `///` comments before it.
  std::string documentation;

  Range range() const { return {message.range.begin, label ? label->range.end : message.range.end}; }
};
/// One `=>` of a rule.
struct Clause {
  Range range;
  std::vector<Target> targets;
  std::optional<Name> thrown;
  /// It has `returns`.
  bool waits = false;
  Formula formula;
  std::optional<Range> unless_escaped;
  std::vector<Message> ignored;
};
struct Rule {
  std::vector<Binder> head;
  std::vector<Clause> clauses;
};
struct Trait {
  std::vector<Binder> head;
  std::vector<Message> messages;
  logic::Trait::Kind kind = logic::Trait::Kind::MayRun;
  /// The first word after the messages.
  Range verb;
  std::vector<Message> callbacks;
  std::optional<Name> subject;
  std::optional<Name> thread;
  /// The word after `is`.
  std::optional<Name> quality;
  std::optional<Formula> condition;
};

/// `allows` or `forbids`.
struct Example {
  /// The name after `by`.
  std::optional<Name> rule;
  /// All that is between the braces.
  Range history;
};

struct Declaration {
  TokenKind keyword = TokenKind::End;
  /// `usually` stands before its keyword.
  bool usual = false;
  /// From its first word to the `;` or the `}`.
  Range range;
  /// The path of a `use`, the type of an `import`, the title of an example, else the declared name. Empty if a
  /// broken declaration has none.
  Name name;
  /// The `///` comments before it, without their slashes.
  std::string documentation;
  /// It has a syntax error. If only its `;` is missing, it still has its body.
  bool broken = false;
  std::variant<Bare, Alias, Let, MessageSet, NamedConstant, Rule, Trait, Example> body;
};

struct File {
  /// As `decode_text` gives it.
  std::string text;
  /// Without the comments. The last is `End`.
  std::vector<Token> tokens;
  std::vector<Range> comments;
  /// The names that the declarations use as keywords, in order.
  std::vector<Range> contextual_keywords;
  std::vector<Declaration> declarations;
  /// They name no file.
  std::vector<Diagnostic> errors;

  std::string_view slice(Range range) const;
  /// The index of the first token that begins at or after `offset`.
  std::size_t token_from(std::size_t offset) const;
  /// Only white space stands before `offset` on its line.
  bool starts_line(std::size_t offset) const;
  /// Where the comments on the lines directly above `offset` begin; `offset` itself if there are none.
  std::size_t comments_above(std::size_t offset) const;
  /// The `///` lines among those comments, without their slashes.
  std::string documentation_above(std::size_t offset) const;
};

}  // namespace hindsight::spec::syntax
