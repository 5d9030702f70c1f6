#pragma once

#include "lsp/diagnostic_store.h"
#include "lsp/publication.h"

namespace hindsight::lsp {

/// A warning for each suppression that does nothing: in `hindsight.toml`, and in the sources that are open or have a
/// result.
DiagnosticStore::Files idle_suppression_diagnostics(const Publication& publication, const Documents& documents);

}  // namespace hindsight::lsp
