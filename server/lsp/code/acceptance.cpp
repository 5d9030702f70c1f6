// Accepting a finding: by a comment above its line, or else by a table in `hindsight.toml`.

#include <algorithm>

#include <fmt/format.h>

#include "lsp/actions.h"
#include "lsp/code/source_text.h"
#include "lsp/configuration_edits.h"
#include "lsp/folder.h"
#include "lsp/protocol.h"

namespace hindsight::lsp {
namespace {

std::string as_one_line(std::string reason) {
  std::ranges::replace_if(reason, [](unsigned char letter) { return letter < ' '; }, ' ');
  return std::string(trim(reason));
}

/// A comment speaks of every assertion of its check on the line.
bool shares_its_line(const ShownResult& result, const Publication& publication) {
  return std::ranges::any_of(publication.results, [&](const ShownResult& other) {
    return other.id != result.id && other.assertion->check == result.assertion->check &&
           other.place.uri == result.place.uri && other.place.range.start.line == result.place.range.start.line;
  });
}

std::optional<FileChange> accept_by_comment(const ShownResult& result, const Publication& publication,
                                            const std::string& reason, const Documents& documents) {
  // Java decodes `\u` before it knows that it is in a comment.
  if (shares_its_line(result, publication) || reason.find("\\u") != std::string::npos) return std::nullopt;
  const auto found = find_in_source(result.assertion->location, {}, *publication.places, documents);
  if (!found) return std::nullopt;
  FileChange change = found->change;
  const std::size_t line = found->range.start.line;
  const SourceText source(*change.document);
  if (!source.starts_in_code(line)) return std::nullopt;
  const std::size_t start = source.start_of(line);
  change.edits = {
      {{start, start},
       fmt::format("{}// hindsight-ignore {}: {}\n", source.indentation_at(start), result.assertion->check, reason)}};
  return change;
}

FileChange plan_acceptance(const Folder& folder, const std::string& id, const std::string& given,
                           const Documents& documents) {
  const std::string reason = as_one_line(given);
  if (reason.empty()) throw InputError("Accepting a finding needs a reason.");
  const auto publication = folder.publication();
  const auto result = std::ranges::find(publication->results, id, &ShownResult::id);
  if (result == publication->results.end() || !result->can_be_accepted())
    throw InputError("This line has no finding to accept any more.");
  if (auto comment = accept_by_comment(*result, *publication, reason, documents)) return std::move(*comment);
  const model::Assertion& assertion = *result->assertion;
  // The fingerprint selects it. The rest is for whoever reviews the file.
  return add_suppression({.fingerprint = assertion.fingerprint,
                          .check = assertion.check,
                          .file = assertion.location.file,
                          .reason = reason},
                         folder.root(), documents);
}

Json plan_acceptance_request(const Request& request) {
  const FoundResult found = required_result(request, request.params.at("id"));
  const FileChange change = plan_acceptance(*found.folder, found->id, request.params.at("reason"), request.documents);
  return {{"uri", change.document->uri}, {"edit", workspace_edit({change}, request.client)}};
}

/// LSP cannot ask for a text, so a client that gives no reason gets a choice of the usual ones.
Json accept_command(const Request& request) {
  const FoundResult found = result_of_command(request);
  const auto accept = [owner = std::weak_ptr(found.folder), id = found->id, &client = request.client,
                       &documents = request.documents](const std::string& reason) {
    if (const auto folder = owner.lock())
      apply_changes(client, "Accept a finding", {plan_acceptance(*folder, id, reason, documents)});
  };
  if (request.params.size() > 1) {
    accept(request.params.at(1));
    return nullptr;
  }
  const std::vector<std::string> reasons = {"This order of callbacks cannot happen", "It is too rare to matter",
                                            "It is known, and will be fixed later"};
  ask(request.client, "Why is this finding acceptable?", reasons, [=](std::size_t choice) { accept(reasons[choice]); });
  return nullptr;
}

}  // namespace

void add_acceptance_features(Features& features) {
  features.requests["hindsight/planAcceptance"] = plan_acceptance_request;
  features.commands["hindsight.accept"] = accept_command;
}

}  // namespace hindsight::lsp
