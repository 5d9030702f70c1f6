#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace hindsight::program {

/// Which classes each layout names, by its resource id.
class LayoutIndex {
 public:
  struct File {
    std::set<std::string> classes;
    std::vector<std::uint32_t> included;
    /// It may make others too, as when a theme chooses what it includes.
    bool is_opaque = false;
  };

  std::size_t add(File file);
  /// An id has a file for each configuration.
  void assign(std::uint32_t id, std::size_t file) { files_of_[id].push_back(file); }

  /// False only if no version of the layout, and nothing that it includes, names such a class.
  bool may_name(std::uint32_t id, const std::function<bool(const std::string&)>& is_wanted) const;

 private:
  std::vector<File> files_;
  std::unordered_map<std::uint32_t, std::vector<std::size_t>> files_of_;
};

}  // namespace hindsight::program
