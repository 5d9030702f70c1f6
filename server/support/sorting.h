#pragma once

#include <algorithm>
#include <vector>

namespace hindsight {

template <class Element>
void sort_and_deduplicate(std::vector<Element>& elements) {
  std::ranges::sort(elements);
  elements.erase(std::ranges::unique(elements).begin(), elements.end());
}

}  // namespace hindsight
