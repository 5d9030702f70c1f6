#pragma once

namespace hindsight::logic {

/// The name by which rules know every method that `android:onClick` names. No class declares it. It takes the view.
inline constexpr const char* kLayoutClick = "onLayoutClick";

}  // namespace hindsight::logic
