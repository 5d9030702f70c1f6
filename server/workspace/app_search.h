#pragma once

#include <filesystem>

#include "workspace/folders.h"

namespace hindsight::workspace {

/// The APK, AAB, AAR and DEX files that lie directly in the folder, in order of name.
Paths archives_in(const std::filesystem::path& folder);

/// What a user might choose as the app of the project at `root`, the newest first: each module's build outputs, and the
/// Android archives that lie directly in a module's folder.
Paths list_apps(const std::filesystem::path& root);

}  // namespace hindsight::workspace
