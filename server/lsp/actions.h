#pragma once

// What the code actions and commands of all kinds of file share.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lsp/feature.h"

namespace hindsight::lsp {

/// Whether the `only` filter of a code action request lets quick fixes through.
bool asks_for_quick_fixes(const Request& request);

/// Lets the user choose, and calls `chosen` with the index, on the thread that reads. The user is told if that throws.
void ask(Client& client, std::string_view question, const std::vector<std::string>& choices,
         std::function<void(std::size_t)> chosen);

/// Writes a read-only page and has the editor open it, or else says where it is. Returns `{"uri": ...}`.
Json show_page(const Request& request, Folder& folder, const std::string& title, std::string_view markdown);

}  // namespace hindsight::lsp
