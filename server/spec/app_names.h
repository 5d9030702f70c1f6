#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "spec/catalog.h"

namespace hindsight::spec {

/// What an app's author is likely to mean in a rule, and so is offered first.
struct AppNames {
  /// By name and number of arguments.
  using Methods = std::set<std::pair<std::string, std::size_t>>;

  /// The methods at which the app meets the framework.
  Methods callbacks;
  Methods callins;
  /// The types that its code names.
  std::set<std::string> types;
  /// All those of its `framework` jars, which a catalog can look up but not list.
  std::vector<std::string> framework_types;
};

/// The types of the catalog and of the app's framework whose full names start with `prefix`, sorted.
std::vector<std::string> types_under(const std::string& prefix, const Catalog& catalog, const AppNames& app);

/// Those whose simple names start with `start`, in any case of letters. A whole name comes before a longer one, and
/// then what the app uses before the rest.
std::vector<std::string> types_starting(const std::string& start, const Catalog& catalog, const AppNames& app);

}  // namespace hindsight::spec
