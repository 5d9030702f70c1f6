#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/outcome.h"
#include "lsp/code/source_text.h"
#include "spec/diagnostic.h"

namespace hindsight::lsp {

/// Where a fix goes in the source as it is now.
struct FixSite {
  /// From 0.
  std::size_t line = 0;
  /// Of the expression that fails, if that is on this line.
  std::optional<std::size_t> offset;
  /// The result type of the line's method, as bytecode has it.
  std::string result;
};

/// None if the source is laid out in a way for which they might not compile.
std::optional<std::vector<spec::Edit>> edits_for(const engine::Fix& fix, const FixSite& site, const SourceText& source);

}  // namespace hindsight::lsp
