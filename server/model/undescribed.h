#pragma once

// The libraries that call the app back in ways of which the rules say nothing.

#include <set>
#include <string>
#include <vector>

namespace hindsight::model {

class System;

struct UndescribedLibrary {
  /// The start of its packages, such as `com.squareup.picasso`.
  std::string name;
  /// Its callbacks, or the calls to which the app gives a listener of the platform's, as `Type.method`.
  std::set<std::string> callbacks;
  /// The app's methods that it enters, as `Location::method` names them. A report does not keep these.
  std::set<std::string> entries;
  /// How many alarms have one of those in their witness.
  std::size_t alarms = 0;
};

/// By name, with no alarms counted. The platform and the languages' own libraries are left out.
std::vector<UndescribedLibrary> find_undescribed_libraries(const System& system);

}  // namespace hindsight::model
