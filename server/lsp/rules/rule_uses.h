#pragma once

#include <string>
#include <vector>

#include "lsp/folder.h"
#include "spec/analysis.h"

namespace hindsight::lsp {

/// The refutations that rest on a rule with one of these names, in the project that has the document, or in all
/// projects.
std::vector<FoundResult> find_proofs_using(const Request& request, const std::vector<std::string>& rules);

std::vector<std::string> names_of(const std::vector<const spec::Definition*>& rules);

/// `used by 2 proofs`
std::string count_proofs(const std::vector<FoundResult>& proofs);

/// The proofs as a list, then the rule's instantiations in the first few of them.
std::string proofs_markdown(const std::vector<FoundResult>& proofs, const std::string& rule, std::size_t most_listed);

}  // namespace hindsight::lsp
