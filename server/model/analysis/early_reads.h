#pragma once

#include "model/system.h"

namespace hindsight::model {

/// The static fields that no code can read before their class's initialiser has written them, as with the constants of
/// most enums. Only the initialiser's own thread could: others wait for it, and after a failure every use throws.
BitSet statics_set_before_use(const System& system);

}  // namespace hindsight::model
