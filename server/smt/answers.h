#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>

#include <z3++.h>

namespace hindsight::smt {

/// What Z3 has answered, by a digest of the query. Any thread may use it. Digests can collide, so it serves lints and
/// never a verdict.
class Answers {
 public:
  using Digest = std::uint64_t;

  /// The same in every context. Printing the formulas would cost as much as solving them.
  static Digest digest_of(const z3::expr_vector& facts);

  std::optional<bool> find(Digest query) const;
  void add(Digest query, bool is_refuted);

 private:
  mutable std::mutex mutex_;
  std::unordered_map<Digest, bool> refuted_;
};

}  // namespace hindsight::smt
