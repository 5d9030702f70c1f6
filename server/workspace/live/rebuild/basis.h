#pragma once

// Whether a verdict outlives a rebuild of the app.

#include <memory>
#include <optional>
#include <string>

#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

/// Notes what the result of a search in `snapshot` depends on. Its outcome must still have its footprints.
std::shared_ptr<const Basis> basis_of(const Result& result, const Snapshot& snapshot);

/// What `search`, of another build, says of `assertion` of the snapshot, if the build has changed nothing that it
/// depends on. The result has the snapshot's lines, and no invariant map, which would keep the other build in memory.
/// Whether it also stands under the snapshot's rules is left open.
std::optional<Search> move_to_build(const Search& search, const model::Assertion& assertion, const Snapshot& snapshot);

/// False if the invariant map of a search, which is of the snapshot's build, has no state on that line.
bool may_cover(const Search& search, const std::string& file, int line, const Snapshot& snapshot);

}  // namespace hindsight::workspace::live
