#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

namespace hindsight::smt {

/// What Z3 has answered, by the text of the query. Any thread may use it.
class Answers {
 public:
  std::optional<bool> find(const std::string& query) const {
    const std::scoped_lock lock(mutex_);
    const auto found = refuted_.find(query);
    return found != refuted_.end() ? std::optional(found->second) : std::nullopt;
  }

  void add(std::string query, bool is_refuted) {
    const std::scoped_lock lock(mutex_);
    bytes_ += query.size();
    if (bytes_ > kMostBytes) {
      refuted_.clear();
      bytes_ = query.size();
    }
    refuted_.emplace(std::move(query), is_refuted);
  }

 private:
  static constexpr std::size_t kMostBytes = 16 << 20;

  mutable std::mutex mutex_;
  std::unordered_map<std::string, bool> refuted_;
  std::size_t bytes_ = 0;
};

}  // namespace hindsight::smt
