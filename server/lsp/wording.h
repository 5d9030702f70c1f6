#pragma once

// Results in words. A place has the line at which it stands now, which after an edit is not the compiled one.

#include <optional>
#include <string>
#include <vector>

#include "lsp/publication.h"

namespace hindsight::lsp {

/// `Ticker.java:15`, also if it opens in a listing.
std::string name_place(const Place& place, const model::Location& location);

/// Markdown.
std::string link_to(const Place& place, const std::string& label);

/// `alarm` and the like, or for the question how a line is reached, `reached` or `unreachable`.
const char* name_verdict(const ShownResult& result);

/// The verdict in a sentence or two, with backticks around names. There must be a finding.
std::string verdict_in_words(const ShownResult& result);

/// What makes the result less than up to date, each as a phrase.
std::vector<std::string> caveats(const ShownResult& result, const live::View& view);

/// With its place.
std::string describe_fix(const engine::Fix& fix, const Places& places);

struct WitnessLine {
  std::string text;
  model::Location location;
};

/// The numbered steps of a witness, as the command line prints them.
std::vector<WitnessLine> witness_lines(const engine::Outcome& outcome);

struct WitnessNote {
  std::string text;
  std::optional<model::Location> location;
};

/// What else there is to know of a witness, apart from its likelihood and its fix.
std::vector<WitnessNote> witness_notes(const engine::Outcome& outcome);

/// What a person does, the steps with their places, the notes and the fix.
std::string witness_text(const engine::Outcome& outcome, const Places& places);

}  // namespace hindsight::lsp
