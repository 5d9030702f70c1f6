#pragma once

#include "model/system.h"

namespace hindsight::model {

/// `Main.immediate` queues a coroutine only while another one runs. These are the calls that stand for such queueing,
/// and to which no coroutine leads, even through the callbacks that run inside its calls.
BitSet find_impossible_queueing(const System& system);

}  // namespace hindsight::model
