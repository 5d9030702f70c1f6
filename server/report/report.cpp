#include "report/report.h"

#include <algorithm>
#include <functional>
#include <sstream>
#include <string_view>

#include "support/text.h"

namespace hindsight::report {
namespace {

/// Leaves out what the tags `Proves:` and `Assumes:` say, which would mislead beside an alarm.
std::string about_the_failure(const std::string& documentation) {
  std::string text;
  bool is_of_proofs = false;
  std::istringstream lines(documentation);
  for (std::string line; std::getline(lines, line);) {
    const std::string_view words = trim(line);
    if (words.starts_with("Proves:") || words.starts_with("Assumes:")) is_of_proofs = true;
    if (words.starts_with("Source:")) is_of_proofs = false;
    if (!is_of_proofs) text.append(text.empty() ? "" : "\n").append(line);
  }
  return text;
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

std::vector<AlarmGroup> group_alarms(const Report& report) {
  std::vector<const Entry*> alarms;
  for (const Entry& entry : report.entries) {
    if (entry.is(engine::Verdict::Alarm) && !entry.is_accepted()) alarms.push_back(&entry);
  }
  std::ranges::stable_sort(alarms, std::greater(), [](const Entry* alarm) { return alarm->outcome.replayed; });

  std::vector<AlarmGroup> groups;
  std::map<std::string_view, std::size_t> by_cause;
  for (const Entry* alarm : alarms) {
    const std::string& cause = alarm->outcome.witness.cause;
    const std::size_t group = cause.empty() ? groups.size() : by_cause.try_emplace(cause, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(alarm);
  }
  return groups;
}

}  // namespace hindsight::report
