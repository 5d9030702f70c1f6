#include "lsp/scratch.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <fstream>
#include <random>
#include <string>
#include <system_error>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "support/file_system.h"
#include "support/hash.h"
#include "support/os/files.h"
#include "support/text.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kLongestFileName = 200;

/// Obfuscators do name classes `aux` and `nul`, which Windows keeps for devices with any extension.
bool names_a_device(std::string_view name) {
  const std::string stem = lower_case(name.substr(0, name.find('.')));
  const bool is_port = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt"));
  return is_port || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

std::string with_hash(std::string_view name, std::string_view safe) {
  return fmt::format("{:016x}-{}", mix(0, name), safe);
}

/// Names come from the app, so one that could leave the folder, or is too long, is replaced by one that is as unique.
std::string safe_file_name(std::string_view name) {
  const auto is_unsafe = [](unsigned char letter) {
    return std::isalnum(letter) == 0 && std::string_view("._-$").find(letter) == std::string_view::npos;
  };
  std::string safe(name.substr(name.size() - std::min(name.size(), kLongestFileName)));
  std::ranges::replace_if(safe, is_unsafe, '_');
  const bool is_safe = safe == name && !name.empty() && !name.starts_with('.') && !names_a_device(name);
  return is_safe ? safe : with_hash(name, safe);
}

/// Windows neither replaces nor removes a read-only file.
void make_writable(const std::filesystem::path& file) {
  std::error_code missing;
  std::filesystem::permissions(file, std::filesystem::perms::owner_write, std::filesystem::perm_options::add, missing);
}

}  // namespace

Scratch::~Scratch() {
  if (kept_ || folder_.empty()) return;
  std::ignore = walk_folder(folder_, [](const std::filesystem::directory_entry& entry) {
    make_writable(entry.path());
    return Walk::On;
  });
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Scratch::keep_in(std::filesystem::path folder) {
  const std::scoped_lock lock(mutex_);
  folder_ = std::move(folder);
  kept_ = true;
}

std::filesystem::path Scratch::write(std::initializer_list<std::string_view> names, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  // A long-running server can outlast the system's cleaning of temporary files.
  if (!kept_ && (folder_.empty() || !std::filesystem::exists(folder_))) folder_ = os::make_private_folder();
  std::filesystem::path path = folder_;
  for (const std::string_view name : names) path /= safe_file_name(name);
  // Windows and macOS take the classes `a` and `A` for one file.
  if (spellings_.try_emplace(lower_case(path.string()), path).first->second != path) {
    path.replace_filename(with_hash(path.string(), path.filename().string()));
  }
  std::filesystem::create_directories(path.parent_path());

  const std::filesystem::path draft = folder_ / fmt::format(".draft-{:x}", std::random_device()());
  if (!(std::ofstream(draft, std::ios::binary) << text << std::flush)) {
    throw std::system_error(errno, std::generic_category(), draft.string());
  }
  std::filesystem::permissions(draft, std::filesystem::perms::owner_read);
  make_writable(path);
  std::filesystem::rename(draft, path);
  return path;
}

bool Scratch::holds(const std::filesystem::path& path) const {
  const std::scoped_lock lock(mutex_);
  return is_inside(path, folder_);
}

}  // namespace hindsight::lsp
