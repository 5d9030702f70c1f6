#pragma once

namespace hindsight::engine {

enum class Entailment {
  Matching,  ///< By matching facts, with Z3 as the second tier.
  Smt,       ///< Always by Z3, as the paper does.
};

}  // namespace hindsight::engine
