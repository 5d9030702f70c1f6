#include "report/sarif.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "report/document.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

constexpr const char* kSarifSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

std::string to_uri(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char letter : path) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = std::isalnum(byte) != 0 || std::string_view("/-._~").find(letter) != std::string_view::npos;
    uri += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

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
  const std::string& path = report.path_of(location);
  Document physical = {{"artifactLocation", {{"uri", to_uri(path)}}}};
  if (!path.starts_with('/')) physical["artifactLocation"]["uriBaseId"] = "%SRCROOT%";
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

/// The level of a result, and what it says.
std::pair<const char*, std::string> judge(const engine::Outcome& outcome) {
  switch (outcome.verdict) {
    case engine::Verdict::Refuted: return {"note", std::string(kUnreachable)};
    case engine::Verdict::Unknown: return {"warning", fmt::format("{}: {}", outcome.message, explain_unknown(outcome))};
    case engine::Verdict::Alarm: break;
  }
  const std::string& cause = outcome.witness.cause;
  return {"error", cause.empty() ? outcome.message : fmt::format("{}: {}", outcome.message, cause)};
}

Document sarif_result(const Report& report, const Entry& entry, std::size_t rule_index) {
  const auto [level, message] = judge(entry.outcome);
  Document result = {{"ruleId", entry.assertion.check},
                     {"ruleIndex", rule_index},
                     {"level", level},
                     {"message", sarif_message(printable(message) + ".")},
                     {"locations", Document::array({sarif_location(report, entry.assertion.location)})},
                     {"partialFingerprints", {{"hindsight/v1", entry.assertion.fingerprint}}},
                     {"properties", {{"verdict", name_of(entry.outcome.verdict)}, {"rules", entry.outcome.rules}}}};
  if (entry.is(engine::Verdict::Alarm)) result["properties"]["replayed"] = entry.outcome.replayed;
  if (!entry.is_finding()) result["properties"]["assumes"] = entry.outcome.assumes;
  if (!entry.outcome.witness.steps.empty()) {
    result["codeFlows"] = Document::array({code_flow(report, entry.outcome.witness)});
  }
  // Each of these two must be on every result of a run, or on none.
  if (report.has_baseline) result["baselineState"] = entry.baselined ? "unchanged" : "new";
  result["suppressions"] = Document::array();
  if (entry.suppression)
    result["suppressions"].push_back({{"kind", "external"}, {"justification", *entry.suppression}});
  return result;
}

Document sarif_rule(const Report& report, const std::string& check) {
  std::string description = report.describe(check);
  if (description.empty()) description = fmt::format("The rule {} says that this line can fail.", check);
  std::ranges::replace(description, '\n', ' ');
  const std::size_t full_stop = description.find(". ");
  const std::string first_sentence = description.substr(0, full_stop == std::string::npos ? full_stop : full_stop + 1);
  return {{"id", check},
          {"shortDescription", sarif_message(first_sentence)},
          {"fullDescription", sarif_message(description)},
          {"help", sarif_message(description)},
          {"defaultConfiguration", {{"level", "error"}}}};
}

Document sarif_invocation(const Report& report) {
  Document notifications = Document::array();
  for (const std::string& warning : all_warnings(report)) {
    notifications.push_back({{"level", "warning"}, {"message", sarif_message(printable(warning))}});
  }
  return {{"executionSuccessful", !report.interrupted}, {"toolExecutionNotifications", std::move(notifications)}};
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

std::string to_sarif(const Report& report) {
  std::map<std::string, std::size_t> rule_indices;
  Document rules = Document::array();
  Document results = Document::array();
  for (const Entry& entry : report.entries) {
    if (!entry.is_finding() && !entry.outcome.unreachable) continue;
    const auto [rule, is_new] = rule_indices.try_emplace(entry.assertion.check, rules.size());
    if (is_new) rules.push_back(sarif_rule(report, entry.assertion.check));
    results.push_back(sarif_result(report, entry, rule->second));
  }
  const Document driver = {{"name", "Hindsight"}, {"version", report.version}, {"rules", std::move(rules)}};
  const Document run = {{"tool", {{"driver", driver}}},
                        {"invocations", Document::array({sarif_invocation(report)})},
                        {"results", std::move(results)},
                        {"properties", {{"refutations", sarif_refutations(report)}}}};
  return dump({{"$schema", kSarifSchema}, {"version", "2.1.0"}, {"runs", Document::array({run})}});
}

}  // namespace hindsight::report
