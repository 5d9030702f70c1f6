#pragma once

// What constructors do to their object before any other code can see it.

#include "model/model.h"

namespace hindsight::model {

/// The instruction is a constructor's, and writes a field of its object or calls another constructor on it.
bool is_on_constructed(const Model& model, Point point);
/// The instruction lets other code have the object under construction, other than its superclass's constructor.
bool publishes(const program::Operation& operation, Register object);

/// Fills in `Field::may_be_unset`.
void find_unset_fields(Model& model);

/// For each instruction that can run, the fields of `self` that are written on every way to it; without a register, the
/// static ones. A call of another constructor of the same class counts as writing `set_by_sibling`.
std::vector<std::optional<BitSet>> written_before(const Model& model, MethodId method, Register self,
                                                  const BitSet& set_by_sibling = {});

}  // namespace hindsight::model
