#pragma once

// The invariant map behind a verdict. One that was kept across a rebuild has lost it, so it is made again on demand.

#include <chrono>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

/// Finds the maps that one request needs. It belongs to one thread.
class MapFinder {
 public:
  /// A hover can spend this long on searches without seeming to wait.
  static constexpr Seconds kInstant{0.1};

  /// It starts no search that took longer than what is left of `patience`.
  MapFinder(Seconds patience, std::stop_token cancellation)
      : patience_(patience), cancellation_(std::move(cancellation)) {}

  /// `entry` is one of the snapshot's. If it is stale, the map's lines may be those of another build.
  std::optional<Map> find(const Entry& entry, const Snapshot& snapshot);

 private:
  Seconds patience_;
  std::stop_token cancellation_;
};

/// The name by which the map knows the rule that is now called `name`, if it knows it.
std::optional<std::string> name_in_map(const Map& map, const Rules& now, const std::string& name);

}  // namespace hindsight::workspace::live
