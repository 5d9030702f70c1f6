#pragma once

#include <optional>
#include <string>

#include "model/assertion.h"
#include "workspace/loading.h"

namespace hindsight::workspace {

/// A warning if app code calls or extends classes of its own packages that the input lacks, as when only the Java
/// half of a module is given. They pass for the framework, so what they write is unseen and a proof may be false.
std::optional<std::string> missing_classes_warning(const LoadedApp& loaded, const model::Model& model);

}  // namespace hindsight::workspace
