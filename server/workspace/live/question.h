#pragma once

// What the user asks beside the checks. A question is put again to each later snapshot, so its answer follows a fix.

#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

struct Answer {
  /// It holds the assertion too.
  std::shared_ptr<const Search> search;
  std::vector<std::string> warnings;
};

/// Throws `InputError` with the reason if the snapshot has no answer. Not for several threads at once.
using Question = std::function<Answer(const Snapshot&, const std::stop_token& cancellation)>;

/// These two are about a line of one build, so another build has no answer.
Question how_is_line_reached(model::CheckSelection::Line line);
Question can_line_dereference_null(model::CheckSelection::Line line);

/// The history behind the stack trace in `text`. Of a later build it asks whether the crash remains.
/// Throws `InputError` if there is no trace.
Question explain_crash(const std::string& text, const Configuration& configuration);

}  // namespace hindsight::workspace::live
