#pragma once

#include <cstddef>
#include <vector>

#include "oracle/random.h"

namespace hindsight::oracle {

/// The free choices of the framework and the scheduler in one turn.
class Choices {
 public:
  /// Running the turn again after each `advance` tries them all.
  Choices() = default;
  explicit Choices(Random& random) : random_(&random) {}

  std::size_t pick(std::size_t count) {
    if (count == 1) return 0;
    if (random_ != nullptr) return random_->below(count);
    if (next_ == made_.size()) made_.push_back({0, count});
    return made_[next_++].taken;
  }

  /// Yes or no. At random, yes comes this often.
  bool happens(int percent) { return random_ != nullptr ? random_->percent(percent) : pick(2) == 1; }

  /// False when every sequence has been tried.
  bool advance() {
    next_ = 0;
    while (!made_.empty() && ++made_.back().taken == made_.back().count) made_.pop_back();
    return !made_.empty();
  }

 private:
  struct Choice {
    std::size_t taken;
    std::size_t count;
  };
  Random* random_ = nullptr;
  std::vector<Choice> made_;
  std::size_t next_ = 0;
};

}  // namespace hindsight::oracle
