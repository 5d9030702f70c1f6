#pragma once

#include "cli/project_options.h"

namespace hindsight::cli {

struct TestOptions {
  ProjectOptions project;
};

/// `hindsight test`: the examples in the rule files that the options give, or else in the project's. Returns the exit
/// status: 1 if one fails. Throws `InputError`, also if one cannot be read or there is none.
int test_rules(const TestOptions& options);

}  // namespace hindsight::cli
