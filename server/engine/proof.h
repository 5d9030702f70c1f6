#pragma once

#include <memory>
#include <mutex>

#include "engine/inquiry.h"
#include "engine/outcome.h"

namespace hindsight::engine {

/// The last search for an assertion, kept for explanations.
class Proof {
 public:
  explicit Proof(std::unique_ptr<Inquiry> inquiry) : inquiry_(std::move(inquiry)) {}

  /// Reading a map redoes some of its steps, which fills the inquiry's caches, so readers take turns.
  template <class Reader>
  auto read(const Reader& reader) const {
    const std::scoped_lock lock(mutex_);
    return reader(static_cast<const Inquiry&>(*inquiry_));
  }

 private:
  std::unique_ptr<Inquiry> inquiry_;
  mutable std::mutex mutex_;
};

}  // namespace hindsight::engine
