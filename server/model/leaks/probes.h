#pragma once

// A leak is a state, not a line that fails. So each chain of references gets a probe: a callback that follows the
// chain, asks the rules whether what it finds is obsolete, and then throws. The search needs no other notion of a leak.

#include <memory>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

/// The class of the static methods by which a probe asks the rules. They keep nothing.
inline constexpr std::string_view kLeakQueries = "hindsight.Leaks";

struct ProbedApp {
  std::shared_ptr<const program::App> app;
  std::vector<LeakProbe> probes;
};

/// `model` is that of `app`. The probes that the app has already are replaced.
ProbedApp add_leak_probes(std::shared_ptr<const program::App> app, const Model& model);

bool is_leak_probe(const program::Class& candidate);

/// Where it has found the leak.
Point failure_of(const Model& model, const LeakProbe& probe);

}  // namespace hindsight::model
