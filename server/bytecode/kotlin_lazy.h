#pragma once

#include "program/program.h"

namespace hindsight::bytecode {

/// Adds the classes that `program/lazy_class.h` describes. Call it once the app's own have their final names.
void add_lazy_classes(program::Program& program);

}  // namespace hindsight::bytecode
