#pragma once

// A project's results as the editor has been told them. Diagnostics and requests both draw on this, so they agree.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lsp/places.h"
#include "workspace/live/snapshot.h"

namespace hindsight::lsp {

namespace live = workspace::live;

struct ShownResult : live::Entry {
  std::string id;
  Place place;
  /// The reason for which the team accepts this finding, if it does.
  std::optional<std::string> suppression;
  /// Of an alarm, from 1. Those of one cause share it, and the best of them leads.
  std::size_t rank = 0;
  bool leads_cause = false;
  /// See `StandingQuestion`.
  bool is_answer = false;

  /// Only if there is a finding.
  const engine::Outcome& outcome() const { return *finding->outcome; }
  bool is(engine::Verdict verdict) const { return finding && outcome().verdict == verdict; }
  bool can_be_accepted() const { return finding && !is(engine::Verdict::Refuted) && !suppression && !is_answer; }
};

struct Publication {
  std::string folder_uri;
  std::shared_ptr<const live::View> view;
  std::shared_ptr<Places> places;
  /// In the order of the view's entries.
  std::vector<ShownResult> results;
};

/// Each id starts with `prefix`.
std::vector<ShownResult> show_results(const live::View& view, const Places& places, const std::string& prefix);

}  // namespace hindsight::lsp
