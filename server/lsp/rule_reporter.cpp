#include "lsp/rule_reporter.h"

#include <algorithm>
#include <utility>

#include "lsp/protocol.h"
#include "support/file_system.h"
#include "support/hash.h"
#include "support/os/process.h"

namespace hindsight::lsp {
namespace {

/// Every project sees every open rule file, but speaks only of those that it uses or that lie in its folder.
bool is_own(const live::RuleFile& file, const live::View& view) {
  const std::filesystem::path& root = view.configuration->root;
  return !file.source.bundled &&
         (file.standing != live::RuleFile::Standing::Unused || root.empty() || is_inside(file.source.file, root));
}

std::uint64_t surroundings_of(const live::View& view) {
  std::uint64_t digest = view.build ? view.build->digest : 0;
  for (const std::uint64_t meaning : view.rules->meanings) digest = mix(digest, meaning);
  return digest;
}

Json loading_diagnostics(const live::RuleFile& file, const live::View& view) {
  const Text text(file.source.text);
  Json diagnostics = Json::array();
  for (const spec::Diagnostic& diagnostic : file.diagnostics) {
    const Severity severity = diagnostic.severity == spec::Severity::Error ? Severity::Error : Severity::Warning;
    diagnostics.push_back(
        diagnostic_json(text.range(diagnostic.range.begin, diagnostic.range.end), severity, diagnostic.message));
  }
  if (file.standing == live::RuleFile::Standing::Unused && !view.configuration->app.empty()) {
    diagnostics.push_back(diagnostic_json(text.range_on_line(0), Severity::Information,
                                          "these rules are not in force: add this file to `specs` in hindsight.toml"));
    diagnostics.back()["code"] = "unused-file";
  }
  return diagnostics;
}

/// Loading warns of a typo in the words of the lint, and adds what became of the rule.
bool is_covered(const Json& lint, const Json& diagnostics) {
  return std::ranges::any_of(diagnostics, [&](const Json& each) {
    return each.at("range") == lint.at("range") &&
           each.at("message").get<std::string>().starts_with(lint.at("message").get<std::string>());
  });
}

}  // namespace

void RuleReporter::report(const live::Project& project, std::shared_ptr<const Places> places) {
  const std::scoped_lock lock(mutex_);
  const auto view = project.view();
  publish(*view);
  linter_.run([this, view, places = std::move(places)](const std::stop_token& stop) { lint(view, places, stop); });
}

void RuleReporter::lint(const std::shared_ptr<const live::View>& view, const std::shared_ptr<const Places>& places,
                        const std::stop_token& superseded) {
  // Lints keep Z3 busy for seconds after each edit, just when verdicts are awaited.
  os::give_way_to_other_threads();
  const Json no_params;
  for (const live::RuleFile* file : files_to_lint(*view)) {
    const auto document = services_.documents.find(file->source.file);
    if (!document || document->version != file->version) continue;
    const Request request{no_params, services_.client, services_.documents, superseded, document, view, places};
    Json found = Json::array();
    for (const Handler& find : services_.features.lints) {
      if (superseded.stop_requested()) return;
      for (Json& diagnostic : find(request)) found.push_back(std::move(diagnostic));
    }
    const std::scoped_lock lock(mutex_);
    if (superseded.stop_requested()) return;
    lints_[file->source.file] = {file->source.text, surroundings_of(*view),
                                 std::make_shared<const Json>(std::move(found))};
    publish(*view);
  }
}

std::vector<const live::RuleFile*> RuleReporter::files_to_lint(const live::View& view) {
  const std::uint64_t surroundings = surroundings_of(view);
  const std::scoped_lock lock(mutex_);
  std::vector<const live::RuleFile*> files;
  for (const live::RuleFile& file : *view.rule_files) {
    if (!is_own(file, view) || !file.version) continue;
    const auto known = lints_.find(file.source.file);
    if (known == lints_.end()) {
      files.insert(files.begin(), &file);
    } else if (known->second.surroundings != surroundings) {
      files.push_back(&file);
    }
  }
  return files;
}

void RuleReporter::publish(const live::View& view) {
  DiagnosticStore::Files files;
  std::map<std::string, Lints> kept;
  for (const live::RuleFile& file : *view.rule_files) {
    if (!is_own(file, view)) continue;
    Json diagnostics = loading_diagnostics(file, view);
    auto lints = lints_.extract(file.source.file);
    if (lints && file.version && lints.mapped().text == file.source.text) {
      for (const Json& lint : *lints.mapped().diagnostics) {
        if (!is_covered(lint, diagnostics)) diagnostics.push_back(lint);
      }
      kept.insert(std::move(lints));
    }
    if (diagnostics.empty() && !file.version) continue;
    files[services_.documents.uri_of(file.source.file)] = {std::make_shared<const Json>(std::move(diagnostics)),
                                                           file.version};
  }
  lints_ = std::move(kept);
  services_.diagnostics.set(owner_, std::move(files));
}

}  // namespace hindsight::lsp
