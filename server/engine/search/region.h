#pragma once

// Most instructions leave a cube as it is. The search jumps over them, and has nodes only next to those that do not.

#include <vector>

#include "engine/search/steps.h"

namespace hindsight::engine {

/// The code from which control gets to a position, `Before` or `Exit`, with no effect on a cube.
class Region {
 public:
  /// To `model::kNoWay` if it leaves the method.
  struct Edge {
    Pc from = 0;
    Pc to = model::kNoWay;
    bool exceptional = false;
  };
  /// An instruction that is the method's first, or that some edge with an effect leads to.
  struct Start {
    Pc pc = 0;
    int surprise = 0;
  };

  Region(const Semantics& semantics, const Position& end, const State& state);

  /// The edges that lead straight to the position, and may have an effect.
  const std::vector<Edge>& opaque_edges() const { return opaque_edges_; }
  const std::vector<Start>& starts() const { return starts_; }
  /// The instructions that the jumps pass over.
  const std::vector<Pc>& passed() const { return passed_; }
  /// The least surprising way from a start to the position.
  std::vector<Edge> route_from(Pc start) const;

 private:
  struct Visit {
    int surprise = INT32_MAX;
    Edge onwards;
  };

  bool is_transparent(const Edge& edge) const;
  void follow(const Edge& edge, int surprise);

  const Semantics& semantics_;
  const State& state_;
  MethodId method_;
  Lane lane_;
  Pc end_;
  std::vector<Visit> visits_;
  std::vector<Pc> pending_;
  std::vector<Edge> opaque_edges_;
  std::vector<Start> starts_;
  std::vector<Pc> passed_;
};

}  // namespace hindsight::engine
