#include "spec/outline.h"

#include <algorithm>

#include "spec/scope.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;

Highlight::Kind highlight_of(Role role, std::string_view word, bool last) {
  switch (role) {
    case Role::Variable: return Highlight::Kind::Variable;
    case Role::Let: return Highlight::Kind::Let;
    case Role::Rule: return Highlight::Kind::Rule;
    case Role::Method: return Highlight::Kind::Method;
    case Role::File: return Highlight::Kind::String;
    case Role::Alias:
    case Role::Type: break;
  }
  return last || is_capitalised(word) ? Highlight::Kind::Type : Highlight::Kind::Package;
}

std::optional<Highlight::Kind> highlight_of(TokenKind kind) {
  if (syntax::is_keyword(kind) || kind == TokenKind::Wildcard) return Highlight::Kind::Keyword;
  if (kind >= TokenKind::Implies && kind <= TokenKind::Ellipsis) return Highlight::Kind::Operator;
  if (kind == TokenKind::Integer) return Highlight::Kind::Number;
  if (kind == TokenKind::String) return Highlight::Kind::String;
  return std::nullopt;
}

}  // namespace

std::vector<Fold> find_folds(const syntax::File& file) {
  std::vector<Fold> folds;
  for (const syntax::Declaration& each : file.declarations) {
    const bool preamble = each.keyword == TokenKind::Import || each.keyword == TokenKind::Use;
    if (preamble && !folds.empty() && folds.back().kind == Fold::Kind::Imports) {
      folds.back().range.end = each.range.end;
    } else {
      folds.push_back({preamble ? Fold::Kind::Imports : Fold::Kind::Declaration, each.range});
    }
  }
  for (auto comment = file.comments.rbegin(); comment != file.comments.rend(); ++comment) {
    const bool folded =
        !folds.empty() && folds.back().kind == Fold::Kind::Comments && folds.back().range.begin <= comment->begin;
    if (!folded && file.starts_line(comment->begin))
      folds.push_back({Fold::Kind::Comments, {file.comments_above(comment->begin), comment->end}});
  }
  std::erase_if(folds, [&](const Fold& fold) { return file.slice(fold.range).find('\n') == std::string_view::npos; });
  std::ranges::sort(folds, {}, &Fold::range);
  return folds;
}

std::vector<Highlight> find_highlights(const Unit& unit) {
  const syntax::File& file = *unit.syntax;
  std::vector<Highlight> found;
  auto mention = unit.mentions.begin();
  for (const syntax::Token& token : file.tokens) {
    while (mention != unit.mentions.end() && mention->range.end <= token.range.begin) ++mention;
    if (mention != unit.mentions.end() && mention->range.begin <= token.range.begin && token.kind != TokenKind::Dot) {
      found.push_back({highlight_of(mention->role, file.slice(token.range), token.range.end == mention->range.end),
                       token.range, mention->definition == Place{unit.file, token.range}});
    } else if (std::ranges::binary_search(file.contextual_keywords, token.range)) {
      found.push_back({Highlight::Kind::Keyword, token.range});
    } else if (const auto kind = highlight_of(token.kind)) {
      found.push_back({*kind, token.range});
    }
  }
  for (const Range comment : file.comments) {
    for (std::size_t begin = comment.begin; begin < comment.end;) {
      const std::size_t end = std::min(file.text.find('\n', begin), comment.end);
      if (end > begin) found.push_back({Highlight::Kind::Comment, {begin, end}});
      begin = end + 1;
    }
  }
  std::ranges::sort(found, {}, &Highlight::range);
  return found;
}

}  // namespace hindsight::spec
