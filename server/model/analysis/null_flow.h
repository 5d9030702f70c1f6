#pragma once

#include <span>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

/// Where a null can get to from each *definition*: an instruction, a parameter, a method's result or a field.
/// A test or a dereference stops it, and one that a call passes in comes back only to that call.
class NullFlow {
 public:
  using Definition = std::uint32_t;

  explicit NullFlow(const Model& model);

  static Definition of(FieldId field) { return field.index; }
  /// What the instruction gives its register, or stores.
  Definition of(Point point) const { return starts_[point.method] + point.pc; }
  Definition of_parameter(MethodId method, std::size_t index) const { return result_of(method) + 1 + index; }
  std::vector<Definition> of(MethodId method, Register holder) const;

  /// The definitions to which a null gets from a constant, an array or a seed.
  class Spread {
   public:
    explicit Spread(const NullFlow& flow);

    void add(const std::vector<Definition>& seeds);
    const std::vector<bool>& reached() const { return reached_; }

   private:
    const NullFlow& flow_;
    std::vector<bool> reached_;
    /// Not only as an argument of the running call.
    std::vector<bool> from_anywhere_;
  };

  /// The instructions and parameters from which a null would get to one of these.
  struct Sources {
    std::vector<Point> instructions;
    std::vector<std::pair<MethodId, std::size_t>> parameters;
  };
  Sources sources_of(std::vector<Definition> definitions) const;

 private:
  class Builder;
  struct Edge {
    enum class Kind : std::uint8_t { Local, Store, Call, Return };

    Definition from;
    Definition to;
    Kind kind = Kind::Local;

    friend auto operator<=>(const Edge&, const Edge&) = default;
  };

  Definition result_of(MethodId method) const { return starts_[method] + model_.procedures[method].code.size(); }

  const Model& model_;
  /// The fields come first, and then each method's instructions, result and parameters.
  Table<MethodId, Definition> starts_;
  std::size_t count_ = 0;
  std::vector<Edge> by_source_;
  std::vector<Edge> by_target_;
  std::vector<Definition> own_seeds_;
};

}  // namespace hindsight::model
