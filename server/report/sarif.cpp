#include "report/sarif.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "report/advice.h"
#include "report/document.h"
#include "report/story.h"
#include "report/wording.h"
#include "support/uri.h"

namespace hindsight::report {
namespace {

constexpr const char* kSarifSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a run with more.
constexpr std::size_t kMostResults = 25'000;

/// In SARIF's plain text, braces are placeholders and `[words](target)` is a link.
Document sarif_message(std::string_view words) {
  const bool like_a_link = words.find("](") != std::string_view::npos;
  std::string text;
  for (const char letter : words) {
    if (letter == '{' || letter == '}') text += letter;
    if (like_a_link && (letter == '[' || letter == ']' || letter == '\\')) text += '\\';
    text += letter;
  }
  return {{"text", text}};
}

Document sarif_location(const Report& report, const model::Location& location) {
  const std::filesystem::path path = report.path_of(location);
  Document physical = {{"artifactLocation", {{"uri", to_uri(path)}}}};
  if (!path.has_root_path()) physical["artifactLocation"]["uriBaseId"] = "%SRCROOT%";
  if (location.line > 0) physical["region"] = {{"startLine", location.line}};
  const Document method = {{"fullyQualifiedName", location.method}, {"kind", "function"}};
  return {{"physicalLocation", std::move(physical)}, {"logicalLocations", Document::array({method})}};
}

Document code_flow(const Report& report, const engine::Witness& witness) {
  std::map<int, Document> by_thread;
  std::size_t order = 0;
  for (const Scene& scene : tell(witness)) {
    const auto add = [&](const std::string& text, const model::Location& where, std::size_t nesting) {
      Document location = sarif_location(report, where);
      location["message"] = sarif_message(printable(text));
      by_thread[scene.thread].push_back(Document{{"location", std::move(location)},
                                                 {"nestingLevel", nesting},
                                                 {"executionOrder", ++order},
                                                 {"importance", scene.is_filler() ? "unimportant" : "essential"}});
    };
    const std::size_t nesting = 2 * scene.level;
    if (scene.callback != nullptr && !scene.resumes) add(scene.title(), scene.location(), nesting);
    for (const Deed& deed : scene.deeds) add(deed.text, deed.location, nesting + (scene.callback != nullptr ? 1 : 0));
  }
  Document flows = Document::array();
  for (auto& [thread, locations] : by_thread) {
    const std::string name = name_thread(thread);
    flows.push_back({{"id", name}, {"message", sarif_message(name)}, {"locations", std::move(locations)}});
  }
  return {{"threadFlows", std::move(flows)}};
}

const char* level_of(const engine::Outcome& outcome) {
  if (outcome.is_at_least(engine::Likelihood::Likely)) return "error";
  return outcome.is_at_least(engine::Likelihood::Rare) || outcome.verdict == engine::Verdict::Unknown ? "warning"
                                                                                                      : "note";
}

/// A service shows little else of a result, so an alarm's has all that a developer needs.
std::string message_of(const engine::Outcome& outcome) {
  if (outcome.verdict == engine::Verdict::Refuted) return fmt::format("{}.", kUnreachable);
  const std::string detail =
      outcome.verdict == engine::Verdict::Alarm ? outcome.witness.cause : explain_unknown(outcome);
  std::string text = outcome.message + (detail.empty() ? "" : ": " + detail) + ".";
  if (outcome.likelihood) text += fmt::format(" This is {}.", explain_likelihood(outcome));
  if (!outcome.witness.instructions.empty()) text += " To see it: " + explain_reproduction(outcome.witness);
  if (outcome.fix) text += fmt::format(" {} ({}).", explain_fix(*outcome.fix), short_place(outcome.fix->location));
  return text;
}

Document related_locations(const Report& report, const engine::Outcome& outcome) {
  Document locations = Document::array();
  const auto add = [&](const std::string& text, const model::Location& where) {
    Document location = sarif_location(report, where);
    location["id"] = locations.size();
    location["message"] = sarif_message(printable(text));
    locations.push_back(std::move(location));
  };
  if (outcome.fix) add(explain_fix(*outcome.fix), outcome.fix->location);
  for (const engine::Note& guard : outcome.weak_guards) add(guard.text, guard.location);
  if (outcome.hidden_by) add("This line crashes first", *outcome.hidden_by);
  return locations;
}

/// Of an alarm.
void add_assessment(Document& result, const Report& report, const engine::Outcome& outcome, std::size_t rank) {
  Document& properties = result["properties"];
  properties["replayed"] = outcome.replayed;
  properties["rank"] = rank;
  if (outcome.likelihood) properties["likelihood"] = name_of(*outcome.likelihood);
  if (!outcome.witness.instructions.empty()) properties["steps"] = outcome.witness.instructions;
  if (Document related = related_locations(report, outcome); !related.empty()) {
    result["relatedLocations"] = std::move(related);
  }
}

struct RankedEntry {
  const Entry* entry = nullptr;
  /// 0 if it is no alarm.
  std::size_t rank = 0;
};

/// Alarms by rank, unknowns, unreachable lines, and last what is accepted.
std::vector<RankedEntry> best_first(const Report& report, const SarifStyle& style) {
  const std::vector<std::size_t> rank_of = ranks(report);
  std::vector<RankedEntry> ranked;
  for (std::size_t index = 0; index < report.entries.size(); ++index) {
    const Entry& entry = report.entries[index];
    const bool is_result = entry.is_finding() || entry.outcome.unreachable;
    if (is_result && !(style.omit_accepted && entry.is_accepted())) ranked.push_back({&entry, rank_of[index]});
  }
  std::ranges::stable_sort(ranked, {}, [](const RankedEntry& one) {
    const Entry& entry = *one.entry;
    return std::tuple(entry.is_accepted(), !entry.is_finding(), one.rank == 0, one.rank,
                      entry.outcome.likelihood.value_or(engine::Likelihood::Likely));
  });
  return ranked;
}

Document sarif_result(const Report& report, const RankedEntry& ranked, std::size_t rule_index) {
  const Entry& entry = *ranked.entry;
  Document result = {{"ruleId", entry.assertion.check},
                     {"ruleIndex", rule_index},
                     {"level", level_of(entry.outcome)},
                     {"message", sarif_message(printable(message_of(entry.outcome)))},
                     {"locations", Document::array({sarif_location(report, entry.assertion.location)})},
                     {"partialFingerprints", {{"hindsight/v1", entry.assertion.fingerprint}}},
                     {"properties", {{"verdict", name_of(entry.outcome.verdict)}, {"rules", entry.outcome.rules}}}};
  if (entry.is(engine::Verdict::Alarm)) add_assessment(result, report, entry.outcome, ranked.rank);
  if (!entry.is_finding()) result["properties"]["assumes"] = entry.outcome.assumes;
  if (!entry.outcome.witness.steps.empty()) {
    result["codeFlows"] = Document::array({code_flow(report, entry.outcome.witness)});
  }
  // Each of these two must be on every result of a run, or on none.
  if (report.has_baseline) result["baselineState"] = entry.baselined ? "unchanged" : "new";
  result["suppressions"] = Document::array();
  if (entry.suppression) {
    result["suppressions"].push_back(
        {{"kind", entry.suppressed_in_source ? "inSource" : "external"}, {"justification", *entry.suppression}});
  }
  return result;
}

Document sarif_rule(const Report& report, const std::string& check) {
  std::string description = report.describe(check);
  if (description.empty()) description = fmt::format("The rule {} says that this line can fail.", check);
  std::ranges::replace(description, '\n', ' ');
  const std::size_t full_stop = description.find(". ");
  const std::string first_sentence = description.substr(0, full_stop == std::string::npos ? full_stop : full_stop + 1);
  const std::string advice = advise_fix(report, check);
  return {{"id", check},
          {"shortDescription", sarif_message(first_sentence)},
          {"fullDescription", sarif_message(description)},
          {"help", sarif_message(advice.empty() ? description : description + "\n\nFix: " + advice)},
          {"defaultConfiguration", {{"level", "error"}}}};
}

Document sarif_invocation(const Report& report, std::size_t left_out) {
  std::vector<std::string> warnings = all_warnings(report);
  if (left_out > 0) {
    warnings.push_back(
        fmt::format("only the best {} results are given, and {} more are left out", kMostResults, left_out));
  }
  Document notifications = Document::array();
  for (const std::string& warning : warnings) {
    notifications.push_back({{"level", "warning"}, {"message", sarif_message(printable(warning))}});
  }
  return {{"executionSuccessful", !report.interrupted && !report.incomplete},
          {"toolExecutionNotifications", std::move(notifications)}};
}

/// A proof is no result, which a service would show as a finding, so what it assumes goes with the run.
Document sarif_refutations(const Report& report) {
  Document refutations = Document::array();
  for (const Entry& entry : report.entries) {
    if (entry.is_finding() || entry.outcome.unreachable) continue;
    refutations.push_back({{"ruleId", entry.assertion.check},
                           {"message", sarif_message(printable(entry.outcome.message) + ".")},
                           {"location", sarif_location(report, entry.assertion.location)},
                           {"fingerprint", entry.assertion.fingerprint},
                           {"rules", entry.outcome.rules},
                           {"assumes", entry.outcome.assumes}});
  }
  return refutations;
}

}  // namespace

std::string to_sarif(const Report& report, const SarifStyle& style) {
  const std::vector<RankedEntry> ranked = best_first(report, style);
  std::map<std::string, std::size_t> rule_indices;
  Document rules = Document::array();
  Document results = Document::array();
  for (const RankedEntry& one : std::span(ranked).first(std::min(ranked.size(), kMostResults))) {
    const std::string& check = one.entry->assertion.check;
    const auto [rule, is_new] = rule_indices.try_emplace(check, rules.size());
    if (is_new) rules.push_back(sarif_rule(report, check));
    results.push_back(sarif_result(report, one, rule->second));
  }
  const Document driver = {{"name", "Hindsight"}, {"version", report.version}, {"rules", std::move(rules)}};
  const Document run = {{"tool", {{"driver", driver}}},
                        {"invocations", Document::array({sarif_invocation(report, ranked.size() - results.size())})},
                        {"results", std::move(results)},
                        {"properties", {{"refutations", sarif_refutations(report)}}}};
  return dump({{"$schema", kSarifSchema}, {"version", "2.1.0"}, {"runs", Document::array({run})}});
}

}  // namespace hindsight::report
