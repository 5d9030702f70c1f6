#pragma once

// An input that lacks part of the app. What is missing passes for the framework, so its writes are unseen, its own
// lines are not checked, and a proof may be false. No such run may pass.

#include <optional>
#include <string>
#include <vector>

#include "model/assertion.h"
#include "workspace/loading.h"

namespace hindsight::workspace {

/// If app code calls or extends classes of its own packages that the input lacks, as when only the Java half of a
/// module is given.
std::optional<std::string> missing_classes_warning(const LoadedApp& loaded, const model::Model& model);

/// That warning and, if the app `is_built_here` into folders of class files, one of sources that have no class there.
/// Throws `InputError` if such folders hold only part of a class and those nested in it, as an interrupted compiler
/// leaves them.
std::vector<std::string> check_completeness(const Configuration& configuration, const LoadedApp& loaded,
                                            const model::Model& model, bool is_built_here);

}  // namespace hindsight::workspace
