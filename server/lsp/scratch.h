#pragma once

#include <filesystem>
#include <initializer_list>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace hindsight::lsp {

/// A folder for the read-only files that the server makes, so that any editor can open them. Unless the client names
/// one, it is private and temporary: made on first use, and removed with this object. Safe to share between threads.
class Scratch {
 public:
  ~Scratch();

  /// The files go here and stay, so that an editor's tabs outlive the server. Other servers may share the folder.
  void keep_in(std::filesystem::path folder);

  /// Writes or replaces a file. The `names` of its folders and of itself may be any text. Throws if it cannot.
  std::filesystem::path write(std::initializer_list<std::string_view> names, std::string_view text);

  bool holds(const std::filesystem::path& path) const;

 private:
  mutable std::mutex mutex_;
  std::filesystem::path folder_;
  bool kept_ = false;
  /// Of each path in lower case, the first that was written.
  std::map<std::string, std::filesystem::path> spellings_;
};

}  // namespace hindsight::lsp
