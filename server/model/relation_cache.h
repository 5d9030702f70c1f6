#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "logic/cube.h"
#include "support/hash.h"

namespace hindsight::model {

/// Remembers recent answers to one question about pairs of types. Safe to share between threads. A copy starts empty,
/// since its owner may give new numbers to other types.
class RelationCache {
 public:
  RelationCache() : answers_(kSize) {}
  RelationCache(const RelationCache& /*other*/) : RelationCache() {}
  RelationCache& operator=(const RelationCache&) = delete;

  template <class Compute>
  bool operator()(logic::TypeId left, logic::TypeId right, const Compute& compute) const {
    const std::uint64_t key = (std::uint64_t{left.index} + 1) << 33U | std::uint64_t{right.index} << 1U;
    std::atomic<std::uint64_t>& slot = answers_[mix(0, key) % kSize];
    const std::uint64_t known = slot.load(std::memory_order_relaxed);
    if ((known | 1U) == (key | 1U)) return (known & 1U) != 0;
    const bool holds = compute();
    slot.store(key | (holds ? 1U : 0U), std::memory_order_relaxed);
    return holds;
  }

 private:
  static constexpr std::size_t kSize = 8192;

  mutable std::vector<std::atomic<std::uint64_t>> answers_;
};

}  // namespace hindsight::model
