#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

/// Follows the code of one method for as long as a register is null.
class NullWalker {
 public:
  explicit NullWalker(const Model& model) : model_(model) {}

  /// The instructions that can start with the null that the register has before `start`.
  std::vector<Pc> walk(Point start, Register holder);

 private:
  class Walk;

  /// For a method such as `isEmpty`: whether it returns true, if a null in that parameter decides it.
  std::optional<bool> answer_to_null(MethodId method, std::size_t parameter);

  const Model& model_;
  std::map<std::pair<MethodId, std::size_t>, std::optional<bool>> answers_;
  int depth_ = 0;
};

}  // namespace hindsight::model
