#pragma once

// Entailment between cubes by matching their facts. It is sound, and leaves to Z3 what takes a case split.

#include <array>
#include <cstdint>

#include "logic/cube.h"

namespace hindsight::logic {

/// A summary of which places, fields and messages a cube speaks of, for ruling out `covers` at once.
class Outline {
 public:
  explicit Outline(const Cube& cube);

  bool may_cover(const Outline& other) const {
    return ((bits_[0] & ~other.bits_[0]) | (bits_[1] & ~other.bits_[1])) == 0;
  }

 private:
  std::array<std::uint64_t, 2> bits_{};
};

/// Whether some mapping of `general`'s variables sends each of its facts to one that `specific` implies.
bool covers(const Cube& general, const Cube& specific, const Types& types);

/// `specific` with only those cells and atoms that `general` needs to cover it.
Cube widened(Cube specific, const Cube& general, const Types& types);

/// Whether two of the cube's temporal atoms rule each other out.
bool has_contradictory_atoms(const Cube& cube);

/// Removes each atom that another one implies.
void drop_implied_atoms(Cube& cube);

}  // namespace hindsight::logic
