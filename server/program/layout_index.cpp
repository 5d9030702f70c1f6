#include "program/layout_index.h"

#include <algorithm>

namespace hindsight::program {

std::size_t LayoutIndex::add(File file) {
  files_.push_back(std::move(file));
  return files_.size() - 1;
}

bool LayoutIndex::may_name(std::uint32_t id, const std::function<bool(const std::string&)>& is_wanted) const {
  constexpr std::uint32_t kPlatformPackage = 0x01;
  std::set<std::size_t> seen;
  for (std::vector<std::uint32_t> pending{id}; !pending.empty();) {
    const std::uint32_t next = pending.back();
    pending.pop_back();
    // The platform's own layouts have nothing but its views.
    if (next >> 24U == kPlatformPackage) continue;
    const auto versions = files_of_.find(next);
    if (versions == files_of_.end()) return true;
    for (const std::size_t number : versions->second) {
      if (!seen.insert(number).second) continue;
      const File& file = files_[number];
      if (file.is_opaque || std::ranges::any_of(file.classes, is_wanted)) return true;
      pending.insert(pending.end(), file.included.begin(), file.included.end());
    }
  }
  return false;
}

}  // namespace hindsight::program
