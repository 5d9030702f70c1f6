#pragma once

// The `allows` and `forbids` blocks of a rule file. They are judged by the rules of that file and of those that it
// uses, so they mean the same in every project.

#include <string>
#include <vector>

#include "logic/history.h"
#include "spec/analysis.h"
#include "spec/catalog.h"
#include "support/deadline.h"

namespace hindsight::spec {

struct ExampleResult {
  enum class Outcome { Passed, Failed, Unreadable };

  const syntax::Declaration* example = nullptr;
  Outcome outcome = Outcome::Passed;
  /// Why it passed, such as "by run_after_post". It may be empty.
  std::string basis;
  /// Why it did not.
  std::vector<Diagnostic> faults;
};

/// In the order of the text, up to the deadline. None is run while the file or one that it uses has an error.
std::vector<ExampleResult> run_examples(const Unit& unit, const Catalog& catalog, const Deadline& deadline = {});

/// The histories of the file's `allows` examples that can be read, one for each member of a union.
std::vector<logic::History> allowed_histories(const Unit& unit, const Catalog& catalog);

/// Records the rules, types and constants that the examples name, for an editor to find and rename.
void mention_names_in_examples(Unit& unit);

}  // namespace hindsight::spec
