#pragma once

// Syntax errors in plain words: what is wrong and, for the usual slips, what to write.

#include <cstddef>
#include <vector>

#include "spec/syntax.h"

namespace hindsight::spec {

/// Indices into a file's tokens, the end excluded.
struct TokenSpan {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The parser could not go on at the token `at` of a declaration, and would have taken any of `expected`.
Diagnostic explain(const syntax::File& file, TokenSpan declaration, std::size_t at,
                   const std::vector<syntax::TokenKind>& expected);

/// The same for an example.
Diagnostic explain_example(const syntax::File& file, TokenSpan example, std::size_t at);

/// Whether a formula should follow this token: it is `=>` or a connective, perhaps in another language's spelling.
bool precedes_operand(const syntax::File& file, std::size_t at);

}  // namespace hindsight::spec
