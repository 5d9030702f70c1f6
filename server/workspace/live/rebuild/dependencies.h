#pragma once

// What one piece of evidence depends on in the app. It is listed once, by names that outlast a build, and can then be
// digested in any build: where the digest is the same, the evidence holds.

#include <vector>

#include "engine/footprint.h"
#include "logic/history.h"
#include "workspace/live/rebuild/names.h"

namespace hindsight::workspace::live {

struct Snapshot;

/// Of an invariant map. It stays inductive while the methods that it reads are the same, with all that the model knows
/// of them, and while the same methods have an effect on its facts and are started in the same ways.
struct MapDependencies {
  std::vector<Digest> methods;
  std::vector<Digest> fields;
  /// The sites of its objects, and those of the objects whose hand-over it waits for.
  std::vector<Digest> sites;
  std::vector<Digest> handed_sites;
  /// The meanings of the rules that it uses.
  std::vector<Digest> rules;
};

/// Of a history that a run of the app has produced. The run goes the same way while all the code that its callbacks and
/// constructors can reach is the same.
struct RunDependencies {
  /// Keys of `Imprint::entries`, also of methods that the app does not have yet.
  std::vector<Digest> entries;
  std::vector<Digest> methods;
  /// The meanings of the rules that are off for some of its objects.
  std::vector<Digest> exemptions;
};

/// Of a history that is shown: a new lambda can give the name of one of its classes to another.
struct SpellingDependencies {
  std::vector<std::string> classes;
};

/// Of a line that was shown neither to be reachable nor not to be: the code of its method and of all that can call
/// that.
struct CallerDependencies {
  Digest method = 0;
};

/// Of a search that outgrew its budget: the methods that it read. While they are the same, it is likely to again.
struct SearchDependencies {
  std::vector<Digest> methods;
};

/// The names of the methods in a set.
std::vector<Digest> names_of_methods(const BitSet& methods, const Snapshot& snapshot);

MapDependencies list_dependencies(const engine::Footprint& footprint, const std::vector<std::string>& rules,
                                  const Snapshot& snapshot);
/// The run is known to pass through `methods`.
RunDependencies list_dependencies(const logic::History& history, const BitSet& methods, const Snapshot& snapshot);

Digest digest_in(const Snapshot& snapshot, const MapDependencies& map);
Digest digest_in(const Snapshot& snapshot, const RunDependencies& run);
Digest digest_in(const Snapshot& snapshot, const SpellingDependencies& spelling);
Digest digest_in(const Snapshot& snapshot, const CallerDependencies& line);
Digest digest_in(const Snapshot& snapshot, const SearchDependencies& search);

}  // namespace hindsight::workspace::live
