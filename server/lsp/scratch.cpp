#include "lsp/scratch.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <random>
#include <string>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "lsp/document.h"
#include "support/hash.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kLongestFileName = 200;

/// Names come from the app, so one that could leave the folder, or is too long, is replaced by one that is as unique.
std::string safe_file_name(std::string_view name) {
  const auto is_unsafe = [](unsigned char letter) {
    return std::isalnum(letter) == 0 && std::string_view("._-$").find(letter) == std::string_view::npos;
  };
  std::string safe(name.substr(name.size() - std::min(name.size(), kLongestFileName)));
  std::ranges::replace_if(safe, is_unsafe, '_');
  if (safe == name && !name.empty() && !name.starts_with('.')) return safe;
  return fmt::format("{:016x}-{}", mix(0, name), safe);
}

std::filesystem::path make_private_folder() {
  std::string pattern = std::filesystem::temp_directory_path() / "hindsight-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::system_error(errno, std::generic_category(), pattern);
  return std::filesystem::absolute(pattern).lexically_normal();
}

}  // namespace

Scratch::~Scratch() {
  std::error_code ignored;
  if (!kept_ && !folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

void Scratch::keep_in(std::filesystem::path folder) {
  const std::scoped_lock lock(mutex_);
  folder_ = std::move(folder);
  kept_ = true;
}

std::filesystem::path Scratch::write(std::initializer_list<std::string_view> names, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  // A long-running server can outlast the system's cleaning of temporary files.
  if (!kept_ && (folder_.empty() || !std::filesystem::exists(folder_))) folder_ = make_private_folder();
  std::filesystem::path path = folder_;
  for (const std::string_view name : names) path /= safe_file_name(name);
  std::filesystem::create_directories(path.parent_path());

  const std::filesystem::path draft = folder_ / fmt::format(".draft-{:x}", std::random_device()());
  if (!(std::ofstream(draft, std::ios::binary) << text << std::flush)) {
    throw std::system_error(errno, std::generic_category(), draft);
  }
  std::filesystem::permissions(draft, std::filesystem::perms::owner_read);
  std::filesystem::rename(draft, path);
  return path;
}

bool Scratch::holds(const std::filesystem::path& path) const {
  const std::scoped_lock lock(mutex_);
  return is_inside(path, folder_);
}

}  // namespace hindsight::lsp
