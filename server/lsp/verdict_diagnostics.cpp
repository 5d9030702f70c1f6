#include "lsp/verdict_diagnostics.h"

#include <utility>

#include "lsp/protocol.h"
#include "lsp/wording.h"
#include "report/report.h"
#include "support/hash.h"

namespace hindsight::lsp {
namespace {

using ResultsOfFile = std::vector<const ShownResult*>;

Severity severity_of(const ShownResult& result) {
  if (result.suppression) return Severity::Hint;
  const engine::Outcome& outcome = result.outcome();
  if (outcome.is_at_least(engine::Likelihood::Likely)) return Severity::Error;
  if (outcome.is_at_least(engine::Likelihood::Rare) || outcome.unreachable) return Severity::Warning;
  return result.is(engine::Verdict::Alarm) ? Severity::Information : Severity::Hint;
}

std::string diagnostic_message(const ShownResult& result, const live::View& view) {
  std::string message = verdict_in_words(result);
  for (const std::string& caveat : caveats(result, view)) message += " [" + caveat + "]";
  return message;
}

Json verdict_diagnostic(const ShownResult& result, const Publication& publication) {
  const engine::Outcome& outcome = result.outcome();
  Json diagnostic =
      diagnostic_json(result.place.range, severity_of(result), diagnostic_message(result, *publication.view));
  diagnostic["code"] = result.assertion->check;
  diagnostic["data"] = {{"id", result.id},
                        {"verdict", report::name_of(outcome.verdict)},
                        {"stale", result.state == live::Entry::State::Stale},
                        {"rules", outcome.rules}};
  if (outcome.unreachable) diagnostic["data"]["unreachable"] = true;
  if (outcome.likelihood) diagnostic["data"]["likelihood"] = report::name_of(*outcome.likelihood);
  for (const WitnessLine& line : witness_lines(outcome)) {
    const Place place = publication.places->locate(line.location);
    diagnostic["relatedInformation"].push_back(
        Json{{"location", location_json(place.uri, place.range)}, {"message", line.text}});
  }
  return diagnostic;
}

Json file_diagnostics(const ResultsOfFile& results, const Publication& publication) {
  Json diagnostics = Json::array();
  for (const ShownResult* result : results) diagnostics.push_back(verdict_diagnostic(*result, publication));
  if (const Place& place = results.front()->place; place.source_newer) {
    diagnostics.push_back(diagnostic_json(place.text->range_on_line(0), Severity::Information,
                                          "this file is newer than the app: build again to verify its changes"));
    diagnostics.back()["code"] = "source-newer";
  }
  return diagnostics;
}

std::uint64_t digest_of(const ResultsOfFile& results, const live::View& view, std::uint64_t digest) {
  for (const ShownResult* result : results) {
    digest = mix(mix(mix(digest, result->id), result->finding->revision), diagnostic_message(*result, view));
  }
  return digest;
}

/// On `hindsight.toml`, where the fault lies or else on its first line.
void add_input_faults(const live::View& view, const Documents& documents, DiagnosticStore::Files& files) {
  if (!view.problem && view.warnings.empty()) return;
  const auto document = documents.read(view.configuration->root / workspace::kConfigurationFile);
  if (!document) return;
  Json diagnostics = Json::array();
  if (view.problem) {
    const TextRange range = document->text->range_on_line(std::max(view.problem->line, 1) - 1);
    diagnostics.push_back(diagnostic_json(range, Severity::Error, view.problem->message));
  }
  for (const std::string& warning : view.warnings)
    diagnostics.push_back(diagnostic_json(document->text->range_on_line(0), Severity::Warning, warning));
  files[document->uri] = {std::make_shared<const Json>(std::move(diagnostics))};
}

}  // namespace

DiagnosticStore::Files VerdictDiagnostics::of(const Publication& publication, std::uint64_t places_version,
                                              const Documents& documents) {
  std::map<std::string, ResultsOfFile> results_by_uri;
  for (const ShownResult& result : publication.results) {
    if (result.finding) results_by_uri[result.place.uri].push_back(&result);
  }
  const auto& build = publication.places->build();
  const std::uint64_t seed = mix(places_version, build ? build->digest : 0);

  DiagnosticStore::Files files;
  std::map<std::string, Made> made;
  for (const auto& [uri, results] : results_by_uri) {
    Made& file = made[uri] = by_uri_[uri];
    const std::uint64_t digest = digest_of(results, *publication.view, seed);
    if (!file.diagnostics || file.digest != digest) {
      file = {digest, std::make_shared<const Json>(file_diagnostics(results, publication))};
    }
    files[uri] = {file.diagnostics};
  }
  by_uri_ = std::move(made);
  add_input_faults(*publication.view, documents, files);
  return files;
}

}  // namespace hindsight::lsp
