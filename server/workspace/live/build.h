#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "workspace/live/snapshot.h"
#include "workspace/live/stamp.h"

namespace hindsight::workspace::live {

/// Changes when the files of a build do, or the settings by which it is read.
Stamp stamp_of_build(const Configuration& configuration);

/// Reads and models the app whose files have `stamp`, once they have been left alone for a moment.
/// If they were only written again, it shares the model of `previous`, which may be null.
/// Null if it was cancelled, or the files changed meanwhile. Throws `InputError`.
std::shared_ptr<const Build> read_build(const Configuration& configuration, const logic::Conventions& conventions,
                                        const Stamp& stamp, const Build* previous, const std::stop_token& cancellation);

/// The framework alone, against which rules can be written before there is an app.
std::shared_ptr<const Build> framework_build(const Configuration& configuration);

/// The `Location::file` whose source is `path`, if app code was compiled from it.
std::optional<std::string> compiled_name(const Build& build, const std::filesystem::path& path);

}  // namespace hindsight::workspace::live
