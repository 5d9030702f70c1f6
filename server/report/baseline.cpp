#include "report/baseline.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <tuple>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/document.h"
#include "report/json.h"
#include "report/wording.h"
#include "workspace/sources.h"

namespace hindsight::report {
namespace {

constexpr std::size_t kStaleEntriesNamed = 5;
constexpr const char* kBaselineMark = "baseline";

}  // namespace

void apply_baseline(Report& report, const Report& baseline) {
  std::map<std::string_view, const Entry*> known;
  for (const Entry& entry : baseline.entries) {
    if (entry.is_finding()) known.emplace(entry.assertion.fingerprint, &entry);
  }
  report.has_baseline = true;
  for (Entry& entry : report.entries) {
    const auto earlier = known.find(entry.assertion.fingerprint);
    entry.baselined = entry.is_finding() && earlier != known.end() &&
                      (earlier->second->is(engine::Verdict::Alarm) || entry.is(engine::Verdict::Unknown));
  }
}

void warn_of_stale_baseline(Report& report, const Report& baseline) {
  if (report.shard || report.incomplete) return;
  std::set<std::string_view> found;
  for (const Entry& entry : report.entries) {
    if (entry.is_finding()) found.insert(entry.assertion.fingerprint);
  }
  std::vector<std::string> stale;
  for (const Entry& entry : baseline.entries) {
    const model::Assertion& assertion = entry.assertion;
    if (!entry.is_finding() || found.contains(assertion.fingerprint)) continue;
    stale.push_back(fmt::format("`{}` in {}", assertion.subject, assertion.location.method));
  }
  if (stale.empty()) return;
  const std::size_t count = stale.size();
  stale.resize(std::min(count, kStaleEntriesNamed));
  report.warnings.push_back(fmt::format(
      "{} of the baseline no longer {} anything: {}{}. Write the baseline again, so that what is fixed cannot come "
      "back unseen",
      counted(count, "finding"), count == 1 ? "matches" : "match", fmt::join(stale, ", "),
      count > stale.size() ? fmt::format(" and {} more", count - stale.size()) : ""));
}

std::string to_baseline(const Report& report) {
  std::vector<const Entry*> findings;
  for (const Entry& entry : report.entries) {
    if (entry.is_finding() && !entry.suppression) findings.push_back(&entry);
  }
  std::ranges::sort(findings, {}, [](const Entry* finding) {
    const model::Assertion& assertion = finding->assertion;
    return std::tie(assertion.location.file, assertion.location.method, assertion.subject, assertion.fingerprint);
  });
  Document results = Document::array();
  for (const Entry* finding : findings) {
    const model::Assertion& assertion = finding->assertion;
    results.push_back({{"file", assertion.location.file},
                       {"method", assertion.location.method},
                       {"subject", assertion.subject},
                       {"check", assertion.check},
                       {"verdict", name_of(finding->outcome.verdict)},
                       {"fingerprint", assertion.fingerprint}});
  }
  return dump({{"version", kJsonVersion}, {kBaselineMark, true}, {"results", std::move(results)}});
}

bool is_short_baseline(const std::filesystem::path& file) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(file, missing)) return false;
  const std::string text = workspace::read_source(file).value_or("");
  const std::string_view head = std::string_view(text).substr(0, text.find('['));
  return head.find(fmt::format("\"{}\"", kBaselineMark)) != std::string_view::npos;
}

}  // namespace hindsight::report
