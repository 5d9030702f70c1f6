#pragma once

// Suppressions that accept nothing, and why: one that fails in silence leaves its author believing that it works.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "logic/rule.h"
#include "model/assertion.h"
#include "workspace/configuration.h"

namespace hindsight::workspace {

struct Verified {
  const model::Assertion* assertion = nullptr;
  /// It has a finding, or no verdict yet.
  bool may_fail = false;
  /// In the source as it is now, from 1.
  int line = 0;
};

/// What suppressions are held against.
struct Run {
  const Configuration& configuration;
  const logic::Specification& rules;
  std::vector<Verified> verified;
  /// It has every assertion of the app for its checks. Otherwise only what is written wrongly counts as idle.
  bool is_whole = true;
};

struct IdleSuppression {
  /// The comment's line, or the table's place among the `[[suppress]]` tables. Both count from 0.
  std::size_t index = 0;
  /// A sentence without its capital and full stop.
  std::string why;
};

/// Of `text`, the source of the `Location::file` that is named.
std::vector<IdleSuppression> idle_comments(std::string_view text, const std::string& file, const Run& run);

std::vector<IdleSuppression> idle_tables(const Run& run);

}  // namespace hindsight::workspace
