#pragma once

// Invariant maps and witnesses as Markdown.

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/explanation.h"
#include "lsp/folder.h"

namespace hindsight::lsp {

/// The verdict on one line, with whatever makes it less than up to date, and what a proof assumes.
std::string verdict_markdown(const FoundResult& found);

/// Each disjunct as the abstract message history, the heap facts and the instantiated temporal formula. Those that
/// differ only in the last are shown as one.
std::string disjuncts_markdown(const std::vector<engine::Disjunct>& disjuncts);

/// A page with an alarm's witness, or a refutation's rules and invariant.
std::string explanation_markdown(const FoundResult& found, const std::stop_token& cancellation);

/// The result's invariant map. If the verdict was carried over from another build, this searches again. May be null.
std::shared_ptr<const engine::Proof> proof_of(const FoundResult& found, const std::stop_token& cancellation);

/// `target => formula`
std::string rule_text(const logic::Rule& rule);

/// The rules in force that the verdict or its witness names, each once.
std::vector<const logic::Rule*> rules_of(const FoundResult& found);

}  // namespace hindsight::lsp
