#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hindsight::bytecode {

/// The classes of a jar or a folder, such as `android.view.View$OnClickListener`, by the names of their files alone.
/// Throws `InputError`.
std::vector<std::string> list_class_files(const std::filesystem::path& library);

}  // namespace hindsight::bytecode
