#pragma once

// What a report says of the libraries that no rule describes.

#include <optional>
#include <string>
#include <vector>

#include "model/undescribed.h"

namespace hindsight::report {

struct Entry;

/// The libraries, each with the number of these entries that are alarms and pass through one of its callbacks.
std::vector<model::UndescribedLibrary> count_alarms(std::vector<model::UndescribedLibrary> libraries,
                                                    const std::vector<Entry>& entries);

/// Adds the alarms that another shard of the same run has counted.
void add_alarms(std::vector<model::UndescribedLibrary>& whole, const std::vector<model::UndescribedLibrary>& shard);

std::optional<std::string> warn_of_undescribed(std::vector<model::UndescribedLibrary> libraries);

}  // namespace hindsight::report
