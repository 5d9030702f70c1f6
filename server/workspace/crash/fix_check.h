#pragma once

// Finds the place of a crash again in a later build, where its line, its lambda's number and even its method may
// differ.

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "workspace/result.h"

namespace hindsight::workspace {

/// Verifies one assertion, as `verify_assertion` does.
using Decide = std::function<Result(const model::Assertion&)>;

/// Plain data, which outlives the build that crashed. Methods go by their `stable_name`.
struct Crash {
  /// Its point and rule are those of the old build.
  model::Assertion assertion;
  std::string exception;
  std::string method;
  /// What the failing instruction names, and the value that it is used on.
  std::string member;
  std::string receiver;
  /// How many such instructions each method of the app had.
  std::map<std::string, std::size_t> lookalikes;
  /// All that its file had.
  std::set<std::string> methods;
  std::set<std::string> fingerprints;
  /// The line was refuted in the very build that crashed, so to refute it again shows nothing.
  bool was_refuted = false;
};

Crash describe_crash(const model::System& system, const model::Assertion& assertion, std::string exception);

/// The verdicts on all that the failing instruction may have become, under any stack. Never empty. The crash is
/// impossible if all are refuted. Throws `InputError` if the system is of another app.
std::vector<Result> check_fix(const Crash& crash, const model::System& system, const Decide& decide);

}  // namespace hindsight::workspace
