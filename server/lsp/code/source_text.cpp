#include "lsp/code/source_text.h"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

namespace hindsight::lsp {
namespace {

constexpr std::string_view kOpeners = "([{";
constexpr std::string_view kClosers = ")]}";

bool is_word_letter(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return std::isalnum(byte) != 0 || letter == '_' || letter == '$' || byte >= 0x80;
}

/// Each of these takes the offset at which something begins, and gives that of its end.
class Lexer {
 public:
  Lexer(std::string_view text, bool is_kotlin) : text_(text), is_kotlin_(is_kotlin) {}

  /// `at` itself if no comment begins there.
  std::size_t comment(std::size_t at) const {
    if (has(at, "//")) return std::min(text_.find('\n', at), text_.size());
    if (!has(at, "/*")) return at;
    for (int depth = 1, step = 2; (at += step) < text_.size();) {
      const int change = has(at, "*/") ? -1 : is_kotlin_ && has(at, "/*") ? 1 : 0;
      depth += change;
      if (depth == 0) return at + 2;
      step = change == 0 ? 1 : 2;
    }
    return text_.size();
  }

  std::size_t token(std::size_t at) const {
    if (has(at, "->")) return at + 2;
    for (const std::string_view quote : {R"(""")", "\"", "'", "`"}) {
      if (has(at, quote)) return literal(at + quote.size(), quote);
    }
    if (!is_word_letter(text_[at])) return at + 1;
    return std::find_if_not(text_.begin() + at, text_.end(), is_word_letter) - text_.begin();
  }

 private:
  bool has(std::size_t at, std::string_view start) const { return text_.substr(at).starts_with(start); }

  std::size_t literal(std::size_t at, std::string_view quote) const {
    const bool is_block = quote.size() > 1;
    // A template such as `${f("x")}` can hold quotes.
    for (int braces = 0; at < text_.size(); ++at) {
      if (text_[at] == '\\' && !(is_block && is_kotlin_)) {
        ++at;
      } else if (braces > 0 && text_[at] == '"') {
        at = std::min(text_.find('"', at + 1), text_.size());
      } else if (braces > 0) {
        braces += text_[at] == '{' ? 1 : text_[at] == '}' ? -1 : 0;
      } else if (is_kotlin_ && has(at, "${")) {
        braces = 1;
        ++at;
      } else if (has(at, quote) && !(is_block && has(at + 1, quote))) {
        return at + quote.size();
      } else if (text_[at] == '\n' && !is_block) {
        return at;
      }
    }
    return text_.size();
  }

  std::string_view text_;
  bool is_kotlin_;
};

}  // namespace

bool SourceText::Token::is_word() const { return is_word_letter(text.front()); }

bool SourceText::Token::is_among(std::string_view words) const {
  return fmt::format(" {} ", words).find(fmt::format(" {} ", text)) != std::string::npos;
}

SourceText::SourceText(const Document& document)
    : text_(document.text), is_kotlin_(document.path.extension() == ".kt"), continued_(text_->lines.line_count()) {
  const std::string_view text = text_->content;
  const Lexer lexer(text, is_kotlin_);
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size();) {
    if (std::isspace(static_cast<unsigned char>(text[at])) != 0) {
      ++at;
      continue;
    }
    std::size_t end = lexer.comment(at);
    if (end == at) add_token(at, end = lexer.token(at), open);
    for (std::size_t line = line_at(at) + 1; line <= line_at(end); ++line) continued_[line] = true;
    at = end;
  }
  is_balanced_ = is_balanced_ && open.empty();
}

void SourceText::add_token(std::size_t begin, std::size_t end, std::vector<std::size_t>& open) {
  Token token{std::string_view(text_->content).substr(begin, end - begin), begin,
              tokens_.empty() || line_at(tokens_.back().end()) < line_at(begin)};
  if (const std::size_t kind = kClosers.find(token.text.front()); kind != std::string_view::npos) {
    if (open.empty() || tokens_[open.back()].text.front() != kOpeners[kind]) {
      is_balanced_ = false;
    } else {
      token.partner = open.back();
      tokens_[open.back()].partner = tokens_.size();
      open.pop_back();
    }
  }
  if (!open.empty()) token.parent = open.back();
  if (kOpeners.find(token.text.front()) != std::string_view::npos) open.push_back(tokens_.size());
  tokens_.push_back(token);
}

std::size_t SourceText::token_at(std::size_t offset) const {
  return std::ranges::upper_bound(tokens_, offset, {}, &Token::end) - tokens_.begin();
}

std::size_t SourceText::start_of(std::size_t line) const { return text_->lines.offset_of_utf16({line, 0}); }

bool SourceText::starts_in_code(std::size_t line) const { return line < continued_.size() && !continued_[line]; }

std::string SourceText::indentation_at(std::size_t offset) const {
  const std::string_view line = text_->lines.line(line_at(offset));
  return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

std::string SourceText::indentation_unit() const {
  const auto member = std::ranges::find_if(tokens_, [&](const Token& token) {
    return token.starts_line && token.parent && tokens_[*token.parent].text == "{";
  });
  const std::string unit = member == tokens_.end() ? "" : indentation_at(member->begin);
  return unit.empty() ? "    " : unit;
}

}  // namespace hindsight::lsp
