#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "oracle/random.h"
#include "oracle/sample.h"

namespace hindsight::oracle {

/// What an app may have besides callbacks that run one at a time.
enum class Feature { Nesting, Threads, MadeObjects, NestedArrays, Collections, Initialisers };
inline constexpr std::array kFeatureNames{"nesting",       "threads",     "made-objects",
                                          "nested-arrays", "collections", "initialisers"};

struct Features {
  std::uint32_t bits = 0;

  bool has(Feature feature) const { return (bits & (1U << index_of(feature))) != 0; }
  void add(Feature feature) { bits |= 1U << index_of(feature); }
};

/// Every third seed has none.
Features features_of(std::uint64_t seed);

/// A small, well-typed app with well-formed rules.
Sample generate(std::uint64_t seed);

/// Rules about these callbacks and callins. Neither list is empty.
std::vector<Rule> generate_rules(Random& random, const std::vector<Method>& callbacks,
                                 const std::vector<Method>& callins);

std::vector<Trait> generate_traits(Random& random, const Features& features, const std::vector<Method>& callbacks,
                                   const std::vector<Method>& callins);

/// A thread runs once, after `start`, and `join` waits for it.
std::vector<Rule> thread_rules();

}  // namespace hindsight::oracle
