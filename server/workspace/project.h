#pragma once

// Finds in a Gradle project what its configuration leaves unsaid.

#include <filesystem>
#include <optional>

#include "workspace/configuration.h"

namespace hindsight::workspace {

/// Fills in whichever of these is empty, from the folders under `root`:
/// - `app`: the newest build output, never that of a test; outside Gradle, else the one archive in the root. It stays
///   empty if there is neither.
/// - `mapping`: the R8 `mapping.txt` of the Gradle build that made the app.
/// - `framework`: the newest `android.jar` of the SDK that `local.properties` or `ANDROID_HOME` names.
/// - `sources`: every module's source sets, or else the root itself.
/// A Gradle project or module that is given as the app is replaced by its newest build output.
/// It lists folders, but never those inside a source root, so it is cheap to call again. It does not throw.
Configuration discover(Configuration configuration);

/// The nearest folder, from `folder` upwards but not past a repository's top, that holds `hindsight.toml` or
/// `settings.gradle`; `folder` itself if there is none.
std::filesystem::path find_project_root(const std::filesystem::path& folder);

/// The top of the Git repository that holds `folder`.
std::optional<std::filesystem::path> find_repository(const std::filesystem::path& folder);

}  // namespace hindsight::workspace
