#pragma once

// As much of the structure of Java and Kotlin as it takes to add a comment or a statement: brackets and words.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lsp/document.h"

namespace hindsight::lsp {

class SourceText {
 public:
  /// A word, a whole literal, `->`, or one other character. Comments are left out.
  struct Token {
    std::string_view text;
    std::size_t begin = 0;
    /// Nothing but comments stands before it on its line.
    bool starts_line = false;
    /// Indices of tokens: of a bracket's partner, and of the opening bracket around the token.
    std::optional<std::size_t> partner;
    std::optional<std::size_t> parent;

    std::size_t end() const { return begin + text.size(); }
    bool is_word() const;
    /// `words` has a space between each two.
    bool is_among(std::string_view words) const;
  };

  explicit SourceText(const Document& document);

  bool is_kotlin() const { return is_kotlin_; }
  /// Every bracket has its partner.
  bool is_balanced() const { return is_balanced_; }
  const std::vector<Token>& tokens() const { return tokens_; }
  /// The index of the first token that ends after `offset`, or their number.
  std::size_t token_at(std::size_t offset) const;

  /// Lines count from 0.
  std::size_t start_of(std::size_t line) const;
  std::size_t line_at(std::size_t offset) const { return text_->lines.line_at(offset); }
  /// The line does not start inside a comment or a literal.
  bool starts_in_code(std::size_t line) const;
  /// Of the line that has this offset.
  std::string indentation_at(std::size_t offset) const;
  /// One level, as the file has it.
  std::string indentation_unit() const;

 private:
  void add_token(std::size_t begin, std::size_t end, std::vector<std::size_t>& open);

  std::shared_ptr<const Text> text_;
  bool is_kotlin_;
  bool is_balanced_ = true;
  std::vector<Token> tokens_;
  /// For each line, whether it starts inside a comment or a literal.
  std::vector<bool> continued_;
};

}  // namespace hindsight::lsp
