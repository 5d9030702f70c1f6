#include "oracle/shrinking.h"

#include <utility>

namespace hindsight::oracle {
namespace {

/// Edits the sample in place, and undoes each edit that loses the property.
class Shrinker {
 public:
  Shrinker(Sample& sample, const std::function<bool(const Sample&)>& keeps_property)
      : sample_(sample), keeps_property_(keeps_property) {}

  /// Whether the sample became smaller.
  bool pass() {
    shrank_ = false;
    for (std::size_t i = sample_.rules.size(); i-- > 0;) splice(sample_.rules, i, {});
    for (std::size_t i = sample_.traits.size(); i-- > 0;) splice(sample_.traits, i, {});
    if (sample_.has_synchronized_helpers) replace(sample_.has_synchronized_helpers, false);
    for (auto& methods : sample_.code) {
      for (Block& body : methods) {
        if (!body.empty() && !replace(body, {})) shrink_block(body);
      }
    }
    for (Rule& rule : sample_.rules) shrink_formula(rule.formula);
    return shrank_;
  }

 private:
  template <class Part>
  bool replace(Part& part, Part smaller) {
    std::swap(part, smaller);
    const bool kept = keeps_property_(sample_);
    if (!kept) std::swap(part, smaller);
    shrank_ |= kept;
    return kept;
  }

  template <class Item>
  bool splice(std::vector<Item>& items, std::size_t position, const std::vector<Item>& replacement) {
    std::vector<Item> smaller = items;
    smaller.insert(smaller.erase(smaller.begin() + position), replacement.begin(), replacement.end());
    return replace(items, std::move(smaller));
  }

  void shrink_block(Block& block) {
    for (std::size_t i = block.size(); i-- > 0;) {
      const auto unwrap = [&](const Block& inner) { return !inner.empty() && splice(block, i, inner); };
      if (splice(block, i, {}) || unwrap(block[i].body) || unwrap(block[i].otherwise)) continue;
      shrink_block(block[i].body);
      shrink_block(block[i].otherwise);
    }
  }

  void shrink_formula(Formula& formula) {
    const bool is_connective = formula.kind == Formula::Kind::And || formula.kind == Formula::Kind::Or;
    for (std::size_t i = 0; i < formula.parts.size(); ++i) {
      if (is_connective && replace(formula, formula.parts[i])) return;
      shrink_formula(formula.parts[i]);
    }
  }

  Sample& sample_;
  const std::function<bool(const Sample&)>& keeps_property_;
  bool shrank_ = false;
};

}  // namespace

Sample shrink(Sample sample, const std::function<bool(const Sample&)>& keeps_property) {
  Shrinker shrinker(sample, keeps_property);
  while (shrinker.pass()) {
  }
  return sample;
}

}  // namespace hindsight::oracle
