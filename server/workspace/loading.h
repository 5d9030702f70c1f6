#pragma once

// From a configuration to assertions. The command line and the server both take these steps, so they always agree:
//
//   discover -> load_app -------------------------------------+
//               rule_sources -> spec::load -> conventions_in -+-> build_model -> find_typos -> model::build_system ->
//               select_checks -> model::find_assertions

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "logic/rule.h"
#include "model/assertion.h"
#include "program/app.h"
#include "program/boundary.h"
#include "spec/conventions.h"
#include "spec/load.h"
#include "support/deadline.h"
#include "workspace/configuration.h"

namespace hindsight::workspace {

struct LoadedApp {
  std::shared_ptr<const program::App> app;
  program::Boundary boundary;
};

/// Throws `InputError` if the configuration has no app, or a file cannot be read.
LoadedApp load_app(const Configuration& configuration);

bool has_app_code(const LoadedApp& loaded);

/// Throws `InputError` if there is no app code, or it cannot be decoded. Null if the deadline passes.
std::shared_ptr<const model::Model> build_model(const LoadedApp& loaded, logic::Conventions conventions,
                                                const Deadline& deadline = {});

/// Those that the configured checks need.
logic::Conventions conventions_for(const Configuration& configuration, const logic::Specification& rules);

spec::Sources rule_sources(const Configuration& configuration);

/// What every report says of the rules that are switched off. None if there are none.
std::optional<std::string> disabled_rules_warning(const std::set<std::string>& disabled);

/// The built-in checks, and the rules that make assertions.
std::vector<std::string_view> known_checks(const logic::Specification& rules);

/// Throws `InputError` if a configured check is neither built in nor a rule that makes assertions.
model::CheckSelection select_checks(const Configuration& configuration, const logic::Specification& rules);

}  // namespace hindsight::workspace
