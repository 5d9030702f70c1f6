#pragma once

// Putting a suggested rule in force. Files may change while the user thinks, so this reads them afresh each time.

#include <filesystem>
#include <string>
#include <vector>

#include "lsp/edits.h"
#include "spec/analysis.h"

namespace hindsight::lsp {

/// The bundled files, even if they are not in force, and those of the project at `root` as the editor has them.
spec::Analysis analyze_known_rules(const std::filesystem::path& root, const Documents& documents);

struct Insertion {
  /// One that no other rule has.
  std::string name;
  /// First the change to a rule file, which has no edits if it holds the rule already. Then one to
  /// `hindsight.toml`, if that must name the file.
  std::vector<FileChange> changes;
};

/// Throws `InputError` if one of the two files has an error, since the rule might then land in a comment.
Insertion plan_insertion(logic::Rule rule, const spec::Analysis& known, const std::filesystem::path& root,
                         const Documents& documents);

/// The rule as a file of its own, and back. The second throws `InputError` for any other text.
std::string to_rule_file(const logic::Rule& rule);
logic::Rule from_rule_file(const std::string& text);

}  // namespace hindsight::lsp
