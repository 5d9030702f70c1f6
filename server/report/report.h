#pragma once

// All that a run has to say, in no format yet. It survives a trip through JSON, so shards can be merged and a stored
// report can be shown in any other format.

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/undescribed.h"
#include "workspace/result.h"
#include "workspace/schedule.h"

namespace hindsight::report {

struct Entry : workspace::Result {
  /// An alarm's whole history, a line each, as `hindsight replay` reads it.
  std::vector<std::string> history;
  /// A finding's line of source, if the file was found.
  std::string excerpt;
  /// The reason for which the team accepts this finding, if it does. See `workspace/suppression.h`.
  std::optional<std::string> suppression;
  /// The reason stands in a comment, not in `hindsight.toml`.
  bool suppressed_in_source = false;
  /// The baseline has this finding.
  bool baselined = false;

  bool is(engine::Verdict verdict) const { return outcome.verdict == verdict; }
  /// An alarm or an unknown.
  bool is_finding() const { return !is(engine::Verdict::Refuted); }
  /// A finding that does not fail the run.
  bool is_accepted() const { return is_finding() && (baselined || suppression); }
};

/// In milliseconds.
struct Timings {
  double loading = 0;
  double modelling = 0;
  double verifying = 0;
};

struct ShardMark : workspace::Shard {
  /// The same in shards of one run: a digest of the app's code, the rules and the assertions.
  std::string run;
};

struct Report {
  /// The version of Hindsight that ran.
  std::string version;
  /// The inputs, as a user would name them.
  std::vector<std::string> app;
  std::vector<std::string> packages;
  std::vector<std::string> warnings;
  /// Ordered by file, line and fingerprint.
  std::vector<Entry> entries;
  /// For each location's file that was found: its path from the top of the repository, or else of the project.
  std::map<std::string, std::string> sources;
  /// The doc comment of each rule that an entry names.
  std::map<std::string, std::string> rules;
  std::vector<model::UndescribedLibrary> undescribed;
  Timings timings;
  std::optional<ShardMark> shard;
  bool interrupted = false;
  /// The input lacks part of the app, or its sources have changed since, so the run cannot pass. A warning says why.
  bool incomplete = false;
  /// Findings are marked as in the baseline or not.
  bool has_baseline = false;

  /// The path in `sources`, or else the location's own.
  const std::string& path_of(const model::Location& location) const;
  /// The failure that a check looks for. Empty if the rule has no doc comment.
  std::string describe(const std::string& name) const;
};

struct Tally {
  std::size_t assertions = 0;
  std::size_t refuted = 0;
  /// Of `refuted`.
  std::size_t unreachable = 0;
  std::size_t certified = 0;
  /// The findings that fail the run.
  std::size_t alarms = 0;
  std::size_t unknown = 0;
  /// Of `alarms`.
  std::size_t replayed = 0;
  std::size_t likely = 0;
  std::size_t rare = 0;
  std::size_t doubtful = 0;
  /// The findings that do not.
  std::size_t suppressed = 0;
  std::size_t baselined = 0;
};

Tally tally(const Report& report);

/// `refuted`, `alarm` or `unknown`.
const char* name_of(engine::Verdict verdict);
/// `likely`, `rare` or `doubtful`.
const char* name_of(engine::Likelihood likelihood);
/// `guard`, `insert`, `override` or `replace`.
const char* name_of(engine::Fix::Edit edit);

/// Alarms with one cause, which one change is likely to fix. Never empty, and the best comes first.
using AlarmGroup = std::vector<const Entry*>;

/// The alarms that fail the run, by rank.
std::vector<AlarmGroup> group_alarms(const Report& report);

/// For each entry: its rank from 1, which alarms of one cause share, or 0 if it is no alarm. Accepted alarms come last.
std::vector<std::size_t> ranks(const Report& report);

}  // namespace hindsight::report
