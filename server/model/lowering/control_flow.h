#pragma once

#include <span>
#include <vector>

#include "model/lowering/instructions.h"

namespace hindsight::model {

/// A body's control-flow graph, read backwards.
class Predecessors {
 public:
  struct Edge {
    Pc from = 0;
    bool exceptional = false;
    friend auto operator<=>(const Edge&, const Edge&) = default;
  };

  Predecessors() = default;
  explicit Predecessors(const program::Body& body);

  std::span<const Edge> of(Pc pc) const { return {edges_.data() + starts_[pc], edges_.data() + starts_[pc + 1]}; }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Edge> edges_;
};

enum class Edges { Normal, All };

std::vector<bool> reachable_from(const program::Body& body, Pc start, Edges edges);

inline constexpr std::uint32_t kNoWay = UINT32_MAX;

/// For each instruction, the fewest steps to a `Return` without an exception, or `kNoWay`.
std::vector<std::uint32_t> distances_to_return(const program::Body& body, const Predecessors& predecessors);

/// For each instruction, the first later one on all of its normal paths to a `Return`; `kNoWay` if there is none.
std::vector<Pc> post_dominators(const program::Body& body, const Predecessors& predecessors);

}  // namespace hindsight::model
