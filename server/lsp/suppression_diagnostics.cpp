#include "lsp/suppression_diagnostics.h"

#include <algorithm>
#include <utility>

#include "lsp/protocol.h"
#include "workspace/idle_suppressions.h"
#include "workspace/live/build.h"

namespace hindsight::lsp {
namespace {

/// By URI, with its `Location::file`.
using SourceTexts = std::map<std::string, std::pair<std::string, std::shared_ptr<const Text>>>;

SourceTexts sources_at_hand(const Publication& publication, const Documents& documents) {
  SourceTexts sources;
  for (const ShownResult& result : publication.results) {
    if (!result.place.listing)
      sources.try_emplace(result.place.uri, result.assertion->location.file, result.place.text);
  }
  for (const auto& [path, open] : documents.all()) {
    const auto file = live::compiled_name(*publication.view->snapshot->build, path);
    if (file) sources.try_emplace(open->uri, *file, open->text);
  }
  return sources;
}

std::vector<std::size_t> lines_of_suppress_headings(const Text& text) {
  std::vector<std::size_t> lines;
  for (std::size_t number = 0; number < text.lines.line_count(); ++number) {
    const std::string_view line = trim(text.lines.line(number));
    if (line.starts_with("[[") && trim(line.substr(2)).starts_with("suppress")) lines.push_back(number);
  }
  return lines;
}

void add_idle(DiagnosticStore::Files& files, const std::string& uri, const Text& text,
              const std::vector<workspace::IdleSuppression>& by_line) {
  Json diagnostics = Json::array();
  for (const auto& [line, why] : by_line) {
    diagnostics.push_back(diagnostic_json(text.range_on_line(line), Severity::Warning, why));
    diagnostics.back()["code"] = "idle-suppression";
  }
  if (!diagnostics.empty()) files[uri] = {std::make_shared<const Json>(std::move(diagnostics))};
}

}  // namespace

DiagnosticStore::Files idle_suppression_diagnostics(const Publication& publication, const Documents& documents) {
  DiagnosticStore::Files files;
  const live::View& view = *publication.view;
  if (!view.snapshot || view.problem) return files;
  workspace::Run run{*view.configuration, *view.snapshot->rules->specification};
  for (const ShownResult& result : publication.results) {
    const bool is_settled = result.state == live::Entry::State::Current && result.is(engine::Verdict::Refuted);
    run.verified.push_back({result.assertion, !is_settled, static_cast<int>(result.place.range.start.line) + 1});
  }
  for (const auto& [uri, source] : sources_at_hand(publication, documents)) {
    const auto& [file, text] = source;
    add_idle(files, uri, *text, workspace::idle_comments(text->content, file, run));
  }

  std::vector<workspace::IdleSuppression> tables = workspace::idle_tables(run);
  const auto document =
      tables.empty() ? nullptr : documents.read(view.configuration->root / workspace::kConfigurationFile);
  if (!document) return files;
  const std::vector<std::size_t> headings = lines_of_suppress_headings(*document->text);
  for (workspace::IdleSuppression& table : tables)
    table.index = table.index < headings.size() ? headings[table.index] : 0;
  add_idle(files, document->uri, *document->text, tables);
  return files;
}

}  // namespace hindsight::lsp
