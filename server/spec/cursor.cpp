#include "spec/cursor.h"

#include <algorithm>
#include <utility>

#include "spec/scope.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;
using Slot = Cursor::Slot;

bool is_word(TokenKind kind) {
  return kind == TokenKind::Name || kind == TokenKind::Glob || kind == TokenKind::Wildcard || syntax::is_keyword(kind);
}

/// Walks over a declaration's tokens up to the cursor, and keeps track of what may come next.
class CursorReader {
 public:
  CursorReader(const Unit& unit, std::size_t offset) : unit_(unit), file_(*unit.syntax), offset_(offset) {}

  Cursor read() && {
    cursor_.word = {offset_, offset_};
    if (std::ranges::any_of(file_.comments, [&](Range comment) { return is_inside(comment); })) return cursor_;
    std::size_t end = file_.token_from(offset_);
    const bool in_text =
        end > 0 && file_.text[file_.tokens[end - 1].range.begin] == '"' && is_inside(file_.tokens[end - 1].range);
    if (in_text) {
      const Range text = file_.tokens[--end].range;
      cursor_.word = {text.begin + 1, kind(end) == TokenKind::String ? text.end - 1 : offset_};
    } else {
      end = read_word(end);
    }
    cursor_.slot = Slot::Declaration;
    std::size_t at = declaration_start(end);
    if (at < end && (text(at) == "allows" || text(at) == "forbids")) at = enter_example(at, end);
    while (at < end) at = step(at, end);
    if (cursor_.in_history && cursor_.slot == Slot::AfterTarget) cursor_.slot = Slot::Nothing;
    if (in_text != (cursor_.slot == Slot::UsedFile)) cursor_.slot = Slot::Nothing;
    if (!open_.empty()) cursor_.call = open_.back().call;
    return std::move(cursor_);
  }

 private:
  struct Parenthesis {
    bool binders = false;
    std::optional<Cursor::Call> call;
    std::map<std::string, logic::TypeNames> outer_variables;
  };

  /// A comment or a string; one that has no closing sign takes in the end of its line.
  bool is_inside(Range range) const {
    const std::string_view text = file_.slice(range);
    const bool closed = text.size() > 1 && !text.starts_with("//") && (text.ends_with('"') || text.ends_with("*/"));
    return range.begin < offset_ && offset_ < range.end + (closed ? 0 : 1);
  }

  /// Returns the first token of the dotted name at the cursor.
  std::size_t read_word(std::size_t at) {
    if (at > 0 && is_word(kind(at - 1)) && file_.tokens[at - 1].range.touches(offset_)) --at;
    if (is_word(kind(at)) && file_.tokens[at].range.touches(offset_)) cursor_.word = file_.tokens[at].range;
    // Within `x.(a|b)`, the qualifier stands before the parenthesis.
    std::size_t first = at;
    while (first >= 2 && kind(first - 1) == TokenKind::Bar && is_word(kind(first - 2))) first -= 2;
    if (first >= 2 && kind(first - 1) == TokenKind::Open && kind(first - 2) == TokenKind::Dot) {
      at = first - 1;
      cursor_.in_alternatives = true;
    }
    for (; at >= 2 && kind(at - 1) == TokenKind::Dot && is_word(kind(at - 2)); at -= 2) {
      cursor_.qualifier = text(at - 2) + (cursor_.qualifier.empty() ? "" : ".") + cursor_.qualifier;
    }
    return at;
  }

  std::size_t declaration_start(std::size_t end) const {
    if (end == 0) return 0;
    const auto begin_of = [](const syntax::Declaration& each) { return each.range.begin; };
    const auto next = std::ranges::upper_bound(file_.declarations, file_.tokens[end - 1].range.begin, {}, begin_of);
    return next == file_.declarations.begin() ? end : file_.token_from(std::prev(next)->range.begin);
  }

  /// Takes all of an example but the cursor's line of its history, and returns the next token.
  std::size_t enter_example(std::size_t first, std::size_t end) {
    std::size_t at = first;
    while (at < end && kind(at) != TokenKind::OpenBrace) ++at;
    if (at == end) {
      const bool titled = end == first + 2 && text(first) == "forbids";
      cursor_.expected = "by";
      cursor_.slot = titled ? Slot::Word : text(end - 1) == "by" ? Slot::RuleName : Slot::Nothing;
      return end;
    }
    const std::size_t line_begin = file_.slice({0, offset_}).rfind('\n') + 1;
    std::size_t line = ++at;
    for (; at < end; ++at) {
      if (kind(at) == TokenKind::CloseBrace) return end;
      if (file_.tokens[at].range.begin < line_begin) line = at + 1;
      if (kind(at) == TokenKind::Colon) cursor_.variables[text(at - 1)] = lookup_type(unit_.scope, dotted_name(at + 1));
    }
    cursor_.in_history = true;
    const bool declares = line + 1 < end && kind(line + 1) == TokenKind::Colon;
    cursor_.slot = declares ? Slot::Type : Slot::HistoryLine;
    return declares ? end : line;
  }

  std::string dotted_name(std::size_t at) const {
    std::string name = text(at);
    for (; is_word(kind(at)) && kind(at + 1) == TokenKind::Dot; at += 2) name += "." + text(at + 2);
    return name;
  }

  /// Takes one token or one dotted name, and returns the next.
  std::size_t step(std::size_t at, std::size_t end) {
    std::string name = text(at);
    std::size_t next = at + 1;
    for (; is_word(kind(at)) && next + 1 < end && kind(next) == TokenKind::Dot; next += 2) {
      // The first of several alternatives stands for them all.
      const bool alternatives = kind(next + 1) == TokenKind::Open;
      name += "." + text(next + (alternatives ? 2 : 1));
      while (alternatives && next + 2 < end && kind(next + 1) != TokenKind::Close) ++next;
    }
    const TokenKind taken = next > at + 1 || kind(at) == TokenKind::Glob ? TokenKind::Name : kind(at);
    const std::optional<Slot> after_word = taken == TokenKind::Name ? slot_after_word(name) : std::nullopt;
    if (taken == TokenKind::Semicolon) cursor_.variables.clear();
    if (taken == TokenKind::Name) take_name(name);
    cursor_.slot = after_word                  ? *after_word
                   : taken == TokenKind::Open  ? open()
                   : taken == TokenKind::Close ? close()
                                               : slot_after(taken);
    before_previous_ = std::exchange(previous_, taken);
    return next;
  }

  /// None unless the name is a contextual keyword here, or belongs to one.
  std::optional<Slot> slot_after_word(const std::string& word) {
    const auto expect = [&](const char* next) {
      cursor_.expected = next;
      return Slot::Word;
    };
    if (cursor_.slot == Slot::AfterTarget) {
      if (word == "may" || word == "must") return expect("run");
      if (word == "is") return Slot::Quality;
      if (word == "runs") return expect("on");
      if (word == "counts") return expect("if");
      if (word == "returns") return expect("=>");
      if (word == "binds") return Slot::Subject;
      if (word == "as") return Slot::Nothing;
    }
    if (previous_ == TokenKind::Name && name_ == "as" && open_.empty() && !in_formula_) return Slot::AfterTarget;
    if (cursor_.slot == Slot::Formula && word == "fresh") return Slot::Subject;
    if (cursor_.slot == Slot::Subject && in_formula_) return Slot::AfterFormula;
    if (cursor_.slot == Slot::Subject) return expect("to");
    if (cursor_.slot == Slot::AfterFormula && word == "unless") return expect("escaped");
    if (cursor_.slot != Slot::Word || word != cursor_.expected) return std::nullopt;
    if (word == "run") return Slot::MessageKind;
    if (word == "on" || word == "to") return Slot::Thread;
    if (word == "escaped") return expect("ignoring");
    in_formula_ = word == "if";
    return in_formula_ ? Slot::Formula : Slot::Nothing;
  }

  void take_name(const std::string& name) {
    name_ = name;
    if (open_.empty() || !open_.back().binders) return;
    if (cursor_.slot != Slot::Type) {
      cursor_.variables[binder_ = name].clear();
    } else {
      std::ranges::copy(lookup_type(unit_.scope, name), std::back_inserter(cursor_.variables[binder_]));
    }
  }

  Slot slot_after(TokenKind taken) {
    const bool in_binders = !open_.empty() && open_.back().binders;
    if (syntax::is_declaration_keyword(taken)) keyword_ = taken;
    if (syntax::is_message_keyword(taken)) {
      cursor_.kind = syntax::message_kind(taken);
      in_message_ = true;
      return Slot::Receiver;
    }
    switch (taken) {
      case TokenKind::Semicolon: return Slot::Declaration;
      case TokenKind::Use: return Slot::UsedFile;
      case TokenKind::Import: return Slot::ImportedType;
      case TokenKind::Throws:
      case TokenKind::New: return Slot::Type;
      case TokenKind::Bar:
        return in_binders || in_message_ || keyword_ == TokenKind::Type ? Slot::Type : Slot::MessageKind;
      case TokenKind::Colon: return in_binders || in_message_ ? Slot::Type : Slot::MessageKind;
      case TokenKind::Once:
      case TokenKind::Never:
      case TokenKind::Since:
      case TokenKind::NotSince:
      case TokenKind::Ignoring: return Slot::MessageKind;
      case TokenKind::Not: return cursor_.slot == Slot::Formula ? Slot::Formula : Slot::Since;
      case TokenKind::Equals:
      case TokenKind::Differs: return Slot::Value;
      case TokenKind::Comma:
        if (open_.empty()) {
          in_formula_ = false;
          return Slot::MessageKind;
        }
        if (!open_.back().call) return Slot::Nothing;
        ++open_.back().call->argument;
        return Slot::Value;
      case TokenKind::Assign:
        if (in_message_) return Slot::Receiver;
        if (keyword_ == TokenKind::Type) return Slot::Type;
        [[fallthrough]];
      case TokenKind::Implies:
      case TokenKind::And:
      case TokenKind::Or: in_formula_ = true; return Slot::Formula;
      default:
        if (in_message_ || in_binders || syntax::is_quantifier(taken)) return Slot::Nothing;
        return previous_ == TokenKind::Throws ? Slot::AfterTarget : in_formula_ ? Slot::AfterFormula : Slot::Nothing;
    }
  }

  Slot open() {
    Parenthesis& opened = open_.emplace_back(Parenthesis{.outer_variables = cursor_.variables});
    opened.binders = syntax::is_quantifier(previous_) || syntax::is_declaration_keyword(before_previous_);
    if (opened.binders) return Slot::Nothing;
    if (previous_ != TokenKind::Name) return Slot::Formula;
    const std::size_t dot = name_.rfind('.');
    if (!in_message_) {
      opened.call = {.name = name_};
    } else if (before_previous_ == TokenKind::New) {
      opened.call = {cursor_.kind, name_, logic::kConstructor};
    } else {
      opened.call = {cursor_.kind, dot == std::string::npos ? "" : name_.substr(0, dot), name_.substr(dot + 1)};
    }
    return Slot::Value;
  }

  Slot close() {
    if (open_.empty()) return Slot::Nothing;
    const Parenthesis closed = std::move(open_.back());
    open_.pop_back();
    in_message_ = false;
    if (closed.binders) return in_formula_ ? Slot::Formula : Slot::Nothing;
    cursor_.variables = closed.outer_variables;
    return in_formula_ ? Slot::AfterFormula : Slot::AfterTarget;
  }

  TokenKind kind(std::size_t at) const { return file_.tokens[at].kind; }
  std::string text(std::size_t at) const { return std::string(file_.slice(file_.tokens[at].range)); }

  const Unit& unit_;
  const syntax::File& file_;
  std::size_t offset_;
  Cursor cursor_;
  std::vector<Parenthesis> open_;
  TokenKind keyword_ = TokenKind::End;
  TokenKind previous_ = TokenKind::End;
  TokenKind before_previous_ = TokenKind::End;
  /// The latest dotted name, and the latest variable that was declared.
  std::string name_;
  std::string binder_;
  bool in_message_ = false;
  bool in_formula_ = false;
};

}  // namespace

logic::TypeNames Cursor::types_of(const std::string& receiver, const Scope& scope) const {
  const auto variable = variables.find(receiver);
  return variable != variables.end() ? variable->second : lookup_type(scope, receiver);
}

Cursor read_cursor(const Unit& unit, std::size_t offset) { return CursorReader(unit, offset).read(); }

}  // namespace hindsight::spec
