#pragma once

// A suggested rule that is false hides real crashes. This holds each against all that is known of the framework: the
// bundled rules, whether or not they are in force, and what any file says is allowed or usual.

#include <vector>

#include "smt/rule_queries.h"
#include "spec/analysis.h"
#include "spec/candidates.h"

namespace hindsight::spec {

/// It belongs to one thread, and must not outlive its arguments.
class Plausibility {
 public:
  /// `known` has the bundled files and the project's own.
  Plausibility(const Analysis& known, const Catalog& catalog, const Deadline& deadline);

  /// `candidate` is one against `witness`.
  bool admits(const Candidate& candidate, const logic::History& witness);

 private:
  bool is_known_step(const logic::History& history, std::size_t position) const;
  bool contradicts(const logic::Rule& rule, const logic::History& example) const;

  std::vector<const logic::Rule*> bundled_;
  std::vector<const logic::Rule*> usual_;
  /// The rules and the usual rules that hold of every object.
  std::vector<const logic::Rule*> premises_;
  std::vector<logic::History> examples_;
  smt::RuleQueries queries_;
};

}  // namespace hindsight::spec
