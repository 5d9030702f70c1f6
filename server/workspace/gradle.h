#pragma once

// Where Gradle and its Android plug-in keep things. Reads the folder layout only, and never runs a build script.

#include <filesystem>
#include <optional>

#include "workspace/folders.h"

namespace hindsight::workspace {

bool has_gradle_settings(const std::filesystem::path& folder);

/// A project or a module.
bool is_gradle_folder(const std::filesystem::path& folder);

/// The folders that may be modules, `root` first. Outside a Gradle project it looks one level down only, and through
/// a project in `android`.
Paths find_modules(const std::filesystem::path& root);

/// The newest APK or AAB; else the newest AAR; else every module's class folders of the variant compiled last.
/// Tests and test modules do not count.
Paths newest_build_output(const Paths& candidates);

/// When the newest of these archives, or of the class files in these folders, was written. The earliest
/// possible time if there is none.
std::filesystem::file_time_type build_time(const Paths& outputs);

/// The `mapping.txt` of the variant that `output` is, if R8 ran.
std::optional<std::filesystem::path> find_mapping(const std::filesystem::path& output);

/// The source roots, without those of tests. Source sets that the path of `output` names come first, then `main`.
Paths find_source_roots(const Paths& modules, const std::filesystem::path& output);

}  // namespace hindsight::workspace
