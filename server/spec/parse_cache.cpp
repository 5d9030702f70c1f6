#include <algorithm>

#include "spec/analysis.h"
#include "spec/parse.h"

namespace hindsight::spec {

std::shared_ptr<const syntax::File> ParseCache::parse(const std::string& file, std::string_view bytes) {
  // An editor asks in turn for the buffer, for its last good version and for the saved file.
  constexpr std::size_t kTextsOfEachFile = 3;
  const std::scoped_lock lock(mutex_);
  std::deque<Entry>& entries = entries_[file];
  if (const auto known = std::ranges::find(entries, bytes, &Entry::bytes); known != entries.end()) {
    std::rotate(entries.begin(), known, known + 1);
  } else {
    entries.push_front({std::string(bytes), std::make_shared<const syntax::File>(spec::parse(bytes))});
    if (entries.size() > kTextsOfEachFile) entries.pop_back();
  }
  return entries.front().parsed;
}

std::shared_ptr<const Unit> ParseCache::find_resolved(const Unit& unresolved) {
  const std::scoped_lock lock(mutex_);
  for (const Entry& entry : entries_[unresolved.file]) {
    if (entry.parsed == unresolved.syntax && entry.resolved && entry.resolved->used == unresolved.used)
      return entry.resolved;
  }
  return nullptr;
}

void ParseCache::keep(const std::shared_ptr<const Unit>& resolved) {
  const std::scoped_lock lock(mutex_);
  // A resolved file is many times its text, so only the latest is kept.
  for (Entry& entry : entries_[resolved->file]) entry.resolved = entry.parsed == resolved->syntax ? resolved : nullptr;
}

const Analysis& ParseCache::bundled() {
  std::call_once(resolving_, [this] { bundled_ = std::make_shared<const Analysis>(analyze({})); });
  return *bundled_;
}

}  // namespace hindsight::spec
