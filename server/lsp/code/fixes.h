#pragma once

#include <optional>

#include "lsp/edits.h"
#include "lsp/folder.h"

namespace hindsight::lsp {

/// The change that makes an alarm's proved fix. None if it has no fix, if the source is not at hand or has the fix
/// already, or if the edit might not compile.
std::optional<FileChange> plan_fix(const FoundResult& found, const Documents& documents);

}  // namespace hindsight::lsp
