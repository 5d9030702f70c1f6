#pragma once

#include <filesystem>
#include <vector>

#include "model/assertion.h"
#include "program/app.h"
#include "spec/app_names.h"

namespace hindsight::workspace {

/// `model` is that of `app`, or null if it has no code. A `framework` jar that cannot be read just now is passed over.
spec::AppNames survey_names(const program::App& app, const model::Model* model,
                            const std::vector<std::filesystem::path>& framework);

}  // namespace hindsight::workspace
