#include "workspace/sources.h"

#include <algorithm>
#include <deque>
#include <string_view>
#include <system_error>

#include "support/error.h"
#include "support/os/files.h"
#include "support/text.h"
#include "workspace/folders.h"

namespace hindsight::workspace {

namespace fs = std::filesystem;

namespace {

/// Without a project, the root is the working directory, which may be a whole disk.
constexpr int kMostEntriesListed = 30'000;

/// The nearest folders first, so that the limit cuts off the least likely.
std::multimap<std::string, fs::path> list_source_files(const fs::path& root) {
  std::multimap<std::string, fs::path> files;
  int listed = 0;
  for (std::deque pending{root}; !pending.empty() && listed < kMostEntriesListed; pending.pop_front()) {
    std::error_code error;
    for (fs::directory_iterator entry(pending.front(), error), end; !error && entry != end; entry.increment(error)) {
      ++listed;
      const fs::path& path = entry->path();
      std::error_code unreadable;
      if (os::is_link(*entry) || !entry->is_directory(unreadable)) {
        if (path.extension() == ".java" || path.extension() == ".kt") files.emplace(path.filename().string(), path);
      } else if (!is_generated(path) && !path.filename().string().starts_with('.')) {
        pending.push_back(path);
      }
    }
  }
  return files;
}

/// As a path: `com/example`.
std::string declared_package(const fs::path& file) {
  constexpr std::string_view kKeyword = "package ";
  const std::string text = read_source(file).value_or("");
  const LineIndex lines(text);
  for (std::size_t number = 0; number < lines.line_count(); ++number) {
    const std::string_view line = trim(lines.line(number));
    if (!line.starts_with(kKeyword)) continue;
    const std::string_view rest = trim(line.substr(kKeyword.size()));
    std::string package(rest.substr(0, rest.find_first_of("; \t/")));
    std::erase(package, '`');
    std::ranges::replace(package, '.', '/');
    return package;
  }
  return "";
}

/// An app chooses the names of its source files, and must not lead us out of the roots with them.
bool stays_under_root(const fs::path& file) {
  return !file.has_root_path() && file.has_filename() && std::find(file.begin(), file.end(), "..") == file.end();
}

}  // namespace

std::optional<std::string> read_source(const fs::path& file) {
  try {
    return read_text(file);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<fs::path> SourceIndex::find(const std::string& file) const {
  const std::scoped_lock lock(mutex_);
  const auto [answer, is_new] = answers_.try_emplace(file);
  if (is_new && stays_under_root(file)) answer->second = search(file);
  return answer->second;
}

std::optional<fs::path> SourceIndex::search(const fs::path& file) const {
  for (const fs::path& root : roots_) {
    if (is_present(root / file)) return (root / file).lexically_normal();
  }
  for (std::size_t root = 0; root < roots_.size(); ++root) {
    if (listings_.size() == root) listings_.push_back(list_source_files(roots_[root]));
    Paths found;
    for (auto [entry, end] = listings_[root].equal_range(file.filename().string()); entry != end; ++entry) {
      if (declared_package(entry->second) == file.parent_path().generic_string()) found.push_back(entry->second);
    }
    // Of two copies, the wrong one would show the wrong lines and obey the wrong comments.
    if (found.size() == 1) return found.front().lexically_normal();
  }
  return std::nullopt;
}

}  // namespace hindsight::workspace
