#pragma once

// Going backwards over a change to the heap. These are the only places where the search splits on aliasing.

#include <functional>
#include <vector>

#include "logic/draft.h"

namespace hindsight::logic {

/// A binding from this place on names a value without claiming that it is old. It goes when the value is made.
inline constexpr std::uint32_t kFirstWeakPlace = 3U << 30U;
inline bool is_weak(const Binding& binding) { return binding.place >= kFirstWeakPlace; }

/// What a write tells of the cells of its field.
enum class Write : std::uint8_t {
  Latest,        ///< It gives the field its present value.
  Initialising,  ///< No thread can have seen an older value either.
  Earlier,       ///< It happened some time ago, so the present value may be that of a later one.
};

/// Before `base.field = value`. Where the write is to a cell of the cube, that cell goes, and `written` is told what
/// the value must have been. A static field has `Term::any()` as its base.
Drafts before_write(Draft after, FieldId field, Term base, Write write,
                    const std::function<void(Draft&, Content)>& written);

/// Before the allocation of `object`, whose domain is its site alone. `initially` is told what each of its fields
/// must have started as.
Drafts before_allocation(Draft after, Term object, const std::function<void(Draft&, const Cell&)>& initially);

/// Before the app hands `value` to the framework.
Drafts before_hand_over(Draft after, Term value);

/// For each variable: whether its value existed before any step that leaves the cube's facts on it alone, so that
/// such a step cannot have allocated it.
std::vector<bool> old_variables(const Cube& cube);

}  // namespace hindsight::logic
