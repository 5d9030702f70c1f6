#include "lsp/folder_set.h"

#include <algorithm>
#include <set>

#include "support/file_system.h"
#include "workspace/live/build.h"

namespace hindsight::lsp {

void FolderSet::add(const std::string& uri) {
  if (!uri.starts_with("file:") || std::ranges::count(folders_, to_path(uri), &Folder::root) > 0) return;
  folders_.push_back(std::make_shared<Folder>(uri, std::to_string(++made_), services_));
  share_everything();
}

void FolderSet::remove(const std::string& uri) {
  const auto folder = std::ranges::find(folders_, to_path(uri), &Folder::root);
  if (folder == folders_.end()) return;
  (*folder)->close();
  folders_.erase(folder);
  share_everything();
}

void FolderSet::take_change(const Document& document) {
  if (document.kind != DocumentKind::Code) return share_buffer(document);
  share_visible_files();
  const bool closed = !services_.documents.find(document.path);
  for (const auto& folder : folders_) {
    folder->republish();
    const auto build = closed ? folder->publication()->view->build : nullptr;
    if (const auto file = build ? live::compiled_name(*build, document.path) : std::nullopt) {
      folder->project().forget_lines(*file);
    }
  }
}

void FolderSet::rescan() {
  for (const auto& folder : folders_) folder->project().rescan();
}

std::shared_ptr<Folder> FolderSet::owner_of(const Document& document) {
  const auto uses_it = [&](const std::shared_ptr<Folder>& folder) {
    const auto publication = folder->publication();
    return std::ranges::any_of(*publication->view->rule_files, [&](const live::RuleFile& file) {
      return file.source.file == document.path.string() && file.standing != live::RuleFile::Standing::Unused;
    });
  };
  auto holder = innermost(document.path);
  if (holder && uses_it(holder)) return holder;
  if (const auto user = std::ranges::find_if(folders_, uses_it); user != folders_.end()) return *user;
  if (holder) return holder;
  // A copy of a bundled rule file is best read against a real app.
  const bool any_will_do = document.kind != DocumentKind::Rules || services_.scratch.holds(document.path);
  return any_will_do && !folders_.empty() ? folders_.front() : for_outsiders();
}

std::shared_ptr<Folder> FolderSet::innermost(const std::filesystem::path& path) const {
  std::shared_ptr<Folder> found;
  for (const auto& folder : folders_) {
    if (is_inside(path, folder->root()) && (!found || is_inside(folder->root(), found->root()))) found = folder;
  }
  return found;
}

std::shared_ptr<Folder> FolderSet::for_outsiders() {
  const auto folder = std::ranges::find(folders_, std::filesystem::path(), &Folder::root);
  return folder != folders_.end() ? *folder : folders_.emplace_back(std::make_shared<Folder>("", "0", services_));
}

void FolderSet::share_buffer(const Document& document) {
  if (services_.scratch.holds(document.path)) return;
  std::optional<live::Buffer> buffer;
  if (const auto open = services_.documents.find(document.path)) {
    buffer = live::Buffer{{open->text, &open->text->content}, open->version.value_or(0)};
  }
  const bool is_rules = document.kind == DocumentKind::Rules;
  const bool is_outsider = is_rules && !innermost(document.path);
  if (is_outsider) for_outsiders();
  for (const auto& folder : folders_) {
    if (!is_rules && document.path.parent_path() != folder->root()) continue;
    folder->project().set_buffer(document.path, is_outsider || !folder->root().empty() ? buffer : std::nullopt);
  }
}

void FolderSet::share_visible_files() {
  std::set<std::string> stems;
  for (const auto& [path, document] : services_.documents.all()) {
    // The listing of `Ticker$1` shows code from `Ticker.java`.
    const std::string stem = path.stem().string();
    if (document->kind == DocumentKind::Code) stems.insert(stem.substr(0, stem.find('$')));
  }
  for (const auto& folder : folders_) folder->project().prefer(stems);
}

void FolderSet::share_everything() {
  for (const auto& [path, document] : services_.documents.all()) {
    if (document->kind != DocumentKind::Code) share_buffer(*document);
  }
  share_visible_files();
}

}  // namespace hindsight::lsp
