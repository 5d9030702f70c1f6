#pragma once

// Findings that a team has read and accepted: by a `[[suppress]]` table, or by a comment in the source,
//
//   clock.tick();  // hindsight-ignore null-field: the service is never stopped
//
// at the end of the line, or alone on the lines just above it. Either way there must be a reason.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/assertion.h"
#include "support/text.h"
#include "workspace/configuration.h"

namespace hindsight::workspace {

inline constexpr std::string_view kIgnoreMarker = "hindsight-ignore";

/// A comment that is meant to suppress, however it is written.
struct IgnoreComment {
  /// As it is spelt there.
  std::string marker;
  /// Empty stands for all.
  std::vector<std::string> checks;
  std::string reason;

  bool covers(std::string_view check) const;
};

std::optional<IgnoreComment> ignore_comment_on(std::string_view line);

/// The line whose findings a comment on `line` is about. Both count from 1.
int line_commented_on(const LineIndex& source, int line);

bool matches(const Suppression& suppression, const model::Assertion& assertion);

/// The reason that a `[[suppress]]` table gives for accepting a finding of this assertion.
std::optional<std::string> table_suppression(const Configuration& configuration, const model::Assertion& assertion);

/// The reason that a comment in `source` gives for accepting `check` on `line`, which is a line of `source` as it is
/// now: see `Alignment`.
std::optional<std::string> comment_suppression(std::string_view source, int line, std::string_view check);

}  // namespace hindsight::workspace
