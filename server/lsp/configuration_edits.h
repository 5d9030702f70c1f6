#pragma once

// Changes to `hindsight.toml` that leave the rest of it as it is. Each is made against the text that the editor has
// now, and is read back. They throw `InputError` if the file has an error, or would not say what was meant.

#include <filesystem>

#include "lsp/edits.h"
#include "workspace/configuration.h"

namespace hindsight::lsp {

/// What the file says at this moment, which the project may not have read yet.
workspace::Configuration current_configuration(const std::filesystem::path& root, const Documents& documents);

/// Whether `specs` has the rule file, or a folder that holds it.
bool is_listed(const std::filesystem::path& rule_file, const workspace::Configuration& configuration);

FileChange add_to_specs(const std::filesystem::path& rule_file, const std::filesystem::path& root,
                        const Documents& documents);

FileChange add_suppression(const workspace::Suppression& suppression, const std::filesystem::path& root,
                           const Documents& documents);

}  // namespace hindsight::lsp
