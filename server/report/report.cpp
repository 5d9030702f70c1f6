#include "report/report.h"

#include <sstream>
#include <string_view>

#include "engine/ranking/rank.h"
#include "support/text.h"

namespace hindsight::report {
namespace {

/// Leaves out what the tags `Proves:` and `Assumes:` say, which would mislead beside an alarm, and `Fix:`.
std::string about_the_failure(const std::string& documentation) {
  std::string text;
  bool is_of_proofs = false;
  std::istringstream lines(documentation);
  for (std::string line; std::getline(lines, line);) {
    const std::string_view words = trim(line);
    if (words.starts_with("Proves:") || words.starts_with("Assumes:") || words.starts_with("Fix:")) is_of_proofs = true;
    if (words.starts_with("Source:")) is_of_proofs = false;
    if (!is_of_proofs) text.append(text.empty() ? "" : "\n").append(line);
  }
  return text;
}

std::vector<AlarmGroup> rank_entries(const Report& report, bool accepted) {
  std::vector<const Entry*> entries;
  std::vector<engine::Alarm> alarms;
  for (const Entry& entry : report.entries) {
    if (!entry.is(engine::Verdict::Alarm) || entry.is_accepted() != accepted) continue;
    entries.push_back(&entry);
    alarms.push_back({&entry.assertion, &entry.outcome});
  }
  std::vector<AlarmGroup> groups;
  for (const std::vector<std::size_t>& cause : engine::rank_by_cause(alarms)) {
    groups.emplace_back();
    for (const std::size_t index : cause) groups.back().push_back(entries[index]);
  }
  return groups;
}

}  // namespace

const std::string& Report::path_of(const model::Location& location) const {
  const auto found = sources.find(location.file);
  return found != sources.end() ? found->second : location.file;
}

std::string Report::describe(const std::string& name) const {
  if (name == model::kNullField) return "A field that the app sets to null is used while it is null.";
  if (name == model::kUnsetField) return "A field is used before the app has set it.";
  if (name == model::kAssert) return "An `assert` statement fails.";
  if (name == model::kDereference) return "A value is used while it is null.";
  if (name == model::kLeak) return "A static field or a registration holds a destroyed activity or a dropped view.";
  const auto found = rules.find(name);
  return found != rules.end() ? about_the_failure(found->second) : "";
}

Tally tally(const Report& report) {
  Tally total{.assertions = report.entries.size()};
  for (const Entry& entry : report.entries) {
    if (!entry.is_finding()) {
      ++total.refuted;
      if (entry.outcome.unreachable) ++total.unreachable;
      if (entry.outcome.certified.value_or(false)) ++total.certified;
    } else if (entry.suppression) {
      ++total.suppressed;
    } else if (entry.baselined) {
      ++total.baselined;
    } else if (entry.is(engine::Verdict::Alarm)) {
      ++total.alarms;
      if (entry.outcome.replayed) ++total.replayed;
      if (entry.outcome.likelihood == engine::Likelihood::Likely) ++total.likely;
      if (entry.outcome.likelihood == engine::Likelihood::Rare) ++total.rare;
      if (entry.outcome.likelihood == engine::Likelihood::Doubtful) ++total.doubtful;
    } else {
      ++total.unknown;
    }
  }
  return total;
}

const char* name_of(engine::Verdict verdict) {
  switch (verdict) {
    case engine::Verdict::Refuted: return "refuted";
    case engine::Verdict::Alarm: return "alarm";
    case engine::Verdict::Unknown: break;
  }
  return "unknown";
}

const char* name_of(engine::Likelihood likelihood) {
  switch (likelihood) {
    case engine::Likelihood::Likely: return "likely";
    case engine::Likelihood::Rare: return "rare";
    case engine::Likelihood::Doubtful: break;
  }
  return "doubtful";
}

const char* name_of(engine::Fix::Edit edit) {
  switch (edit) {
    case engine::Fix::Edit::Guard: return "guard";
    case engine::Fix::Edit::Insert: return "insert";
    case engine::Fix::Edit::Override: return "override";
    case engine::Fix::Edit::Replace: break;
  }
  return "replace";
}

std::vector<AlarmGroup> group_alarms(const Report& report) { return rank_entries(report, false); }

std::vector<std::size_t> ranks(const Report& report) {
  std::vector<std::size_t> found(report.entries.size());
  std::size_t rank = 0;
  for (const bool accepted : {false, true}) {
    for (const AlarmGroup& group : rank_entries(report, accepted)) {
      ++rank;
      for (const Entry* alarm : group) found[alarm - report.entries.data()] = rank;
    }
  }
  return found;
}

}  // namespace hindsight::report
