// "This cannot happen": from a witness to a rule, which is inserted only when the user has chosen it.

#include <utility>

#include <fmt/format.h>

#include "lsp/actions.h"
#include "lsp/code/rule_insertion.h"
#include "lsp/folder.h"
#include "lsp/protocol.h"
#include "lsp/wording.h"
#include "spec/candidates.h"
#include "workspace/live/trial.h"

namespace hindsight::lsp {
namespace {

std::vector<live::Suggestion> suggestions_for(const FoundResult& found, const spec::Analysis& known,
                                              const Request& request) {
  return live::try_candidates(*found.publication->view->snapshot, *found->assertion, found->outcome().witness.history,
                              known, request.cancellation);
}

std::string note_on_no_suggestion(const FoundResult& found) {
  std::string note = "No plausible rule excludes this: it looks like a real crash.";
  if (const auto& fix = found->outcome().fix) note += " " + describe_fix(*fix, *found.publication->places) + ".";
  return note;
}

Json insertion_json(const Insertion& insertion, const Client& client) {
  return {{"name", insertion.name},
          {"uri", insertion.changes.front().document->uri},
          {"edit", workspace_edit(insertion.changes, client)}};
}

/// Without its imports.
std::string declaration_of(logic::Rule rule, const std::string& name) {
  rule.name = name;
  return std::string(trim(spec::insert_rule("", rule).back().text));
}

Json suggest_rules(const Request& request) {
  Json result = {{"suggestions", Json::array()}};
  const auto found = find_result(request, request.params.at("id"));
  if (!found || !(*found)->is(engine::Verdict::Alarm)) return result;
  const std::filesystem::path& root = found->folder->root();
  const spec::Analysis known = analyze_known_rules(root, request.documents);
  for (const auto& [candidate, completes_proof] : suggestions_for(*found, known, request)) {
    const Insertion insertion = plan_insertion(candidate.rule, known, root, request.documents);
    Json suggestion = insertion_json(insertion, request.client);
    suggestion.update({{"title", candidate.title},
                       {"text", declaration_of(candidate.rule, insertion.name)},
                       {"source", to_rule_file(candidate.rule)},
                       {"completesProof", completes_proof}});
    result["suggestions"].push_back(std::move(suggestion));
  }
  if (result["suggestions"].empty()) result["note"] = note_on_no_suggestion(*found);
  return result;
}

Insertion plan_now(const logic::Rule& rule, const std::filesystem::path& root, const Documents& documents) {
  return plan_insertion(rule, analyze_known_rules(root, documents), root, documents);
}

Json plan_rule(const Request& request) {
  const std::filesystem::path root = to_path(request.params.at("folder").get<std::string>());
  return insertion_json(plan_now(from_rule_file(request.params.at("source")), root, request.documents), request.client);
}

Json cannot_happen(const Request& request) {
  const FoundResult found = result_of_command(request);
  if (!found->is(engine::Verdict::Alarm))
    throw RequestError(ErrorCode::RequestFailed, "This line has no alarm any more.");
  const std::filesystem::path root = found.folder->root();
  std::vector<std::string> titles;
  std::vector<logic::Rule> rules;
  for (const auto& [candidate, completes_proof] :
       suggestions_for(found, analyze_known_rules(root, request.documents), request)) {
    titles.push_back(fmt::format("{} ({})", candidate.title,
                                 completes_proof ? "completes the proof" : "excludes this witness only"));
    rules.push_back(candidate.rule);
  }
  if (request.cancellation.stop_requested()) return nullptr;
  if (rules.empty()) {
    request.client.show(MessageType::Info, note_on_no_suggestion(found));
    return nullptr;
  }
  ask(request.client, "Each of these is an assumption about the framework. Add one only if you know it to be true.",
      titles, [rules, root, &client = request.client, &documents = request.documents](std::size_t choice) {
        const Insertion insertion = plan_now(rules[choice], root, documents);
        apply_changes(client, "Assume " + insertion.name, insertion.changes);
      });
  return nullptr;
}

}  // namespace

void add_suggestion_features(Features& features) {
  features.requests["hindsight/suggestRules"] = suggest_rules;
  features.requests["hindsight/planRule"] = plan_rule;
  features.commands["hindsight.cannotHappen"] = cannot_happen;
}

}  // namespace hindsight::lsp
