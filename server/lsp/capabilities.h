#pragma once

// Handlers write for a client that can do everything. These functions take out or rewrite what the actual client has
// not said that it understands.

#include <string>

#include "lsp/client.h"

namespace hindsight::lsp {

/// For a client without code action literals. Its arguments are a label and a `WorkspaceEdit`.
inline constexpr const char* kApplyEditCommand = "hindsight.applyEdit";

Json fit_server_capabilities(Json capabilities, const Client& client);

/// `result` answers a request of this method.
Json fit_result(const std::string& method, Json result, const Client& client);

Json fit_diagnostics(Json diagnostics, const Client& client);

}  // namespace hindsight::lsp
