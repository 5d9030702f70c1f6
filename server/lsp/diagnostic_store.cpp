#include "lsp/diagnostic_store.h"

#include <algorithm>
#include <utility>

#include "lsp/capabilities.h"
#include "lsp/protocol.h"

namespace hindsight::lsp {

bool DiagnosticStore::set(const std::string& owner, Files files) {
  const std::scoped_lock lock(mutex_);
  Files& now = by_owner_[owner];
  const Files before = std::exchange(now, std::move(files));
  std::vector<std::string> changed;
  for (const auto& [uri, file] : before) {
    if (!now.contains(uri)) changed.push_back(uri);
  }
  for (const auto& [uri, file] : now) {
    const auto old = before.find(uri);
    const bool same = old != before.end() && old->second.version == file.version &&
                      (old->second.diagnostics == file.diagnostics || *old->second.diagnostics == *file.diagnostics);
    if (!same) changed.push_back(uri);
  }
  for (const std::string& uri : changed) publish(uri);
  return !changed.empty();
}

void DiagnosticStore::publish(const std::string& uri) {
  Json params = {{"uri", uri}, {"diagnostics", Json::array()}};
  for (const auto& [owner, files] : by_owner_) {
    const auto file = files.find(uri);
    if (file == files.end()) continue;
    if (file->second.version) params["version"] = *file->second.version;
    // Projects that share a rule file find the same errors in it.
    Json& all = params["diagnostics"];
    const auto others = static_cast<std::ptrdiff_t>(all.size());
    for (const Json& diagnostic : *file->second.diagnostics) {
      if (std::count(all.begin(), all.begin() + others, diagnostic) == 0) all.push_back(diagnostic);
    }
  }
  params["diagnostics"] = fit_diagnostics(std::move(params["diagnostics"]), client_);
  client_.notify("textDocument/publishDiagnostics", params);
}

}  // namespace hindsight::lsp
