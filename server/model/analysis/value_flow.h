#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

/// How references are copied between the registers, results and fields of reachable code, whatever object they are in.
class ValueFlow {
 public:
  using Place = std::uint32_t;
  static constexpr std::uint32_t kUnreached = UINT32_MAX;

  explicit ValueFlow(const Model& model);

  std::size_t size() const { return starts_.size() - 1; }
  Place place(FieldId field) const { return field.index; }
  Place place(MethodId method, Register holder) const { return first_registers_[method] + holder.index; }

  /// For each place, the index of the nearest seed whose value gets there, or `kUnreached`.
  /// Values enter only the fields that `passes`.
  std::vector<std::uint32_t> spread(const std::vector<Place>& seeds, const std::function<bool(FieldId)>& passes) const;

  /// The registers that are given the constant 0.
  const std::vector<Place>& null_constants() const { return null_constants_; }
  /// The register may hold an array that the runtime made for the app, with the app's nulls or with none set yet: a
  /// copy, or a row of a `new T[2][3]`.
  bool may_hold_copy(MethodId method, Register holder) const { return copies_[place(method, holder)] != kUnreached; }

 private:
  struct Edge {
    Place from;
    Place to;

    friend auto operator<=>(const Edge&, const Edge&) = default;
  };

  void add_method(const Model& model, MethodId method, std::vector<Place>& copies);
  void add_edges(const Model& model, Point point);
  std::span<const Edge> edges_from(Place place) const {
    return {edges_.data() + starts_[place], edges_.data() + starts_[place + 1]};
  }
  Place result_of(MethodId method) const { return first_registers_[method] - 1; }

  std::size_t field_count_;
  Table<MethodId, Place> first_registers_;
  std::vector<std::uint32_t> starts_;
  std::vector<Edge> edges_;
  std::vector<Place> null_constants_;
  std::vector<std::uint32_t> copies_;
};

}  // namespace hindsight::model
