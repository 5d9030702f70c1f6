#pragma once

// Where a statement can be added to Java or Kotlin, and how it can leave the function around it.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "lsp/code/source_text.h"
#include "spec/diagnostic.h"

namespace hindsight::lsp {

// The source must be balanced. Each function gives nothing where it cannot be sure that the result compiles.

/// Adds `statement`, which has no `;`, just before the one that has this token, or at the end of the block that the
/// token closes. A branch or a lambda without braces gets them.
std::optional<std::vector<spec::Edit>> insert_statement(const SourceText& source, std::size_t token,
                                                        const std::string& statement);

/// What returns from the method or lambda around the token. `result` is its type in bytecode.
std::optional<std::string> return_statement(const SourceText& source, std::size_t token, const std::string& result);

}  // namespace hindsight::lsp
