// The requests behind an editor's own views, as docs/editor-protocol.md defines them.

#include <algorithm>

#include <fmt/format.h>

#include "logic/printing.h"
#include "lsp/code/fixes.h"
#include "lsp/code/proof_text.h"
#include "lsp/folder.h"
#include "lsp/protocol.h"
#include "lsp/wording.h"
#include "report/story.h"
#include "report/wording.h"
#include "workspace/app_search.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kDefaultProofStates = 200;

const char* state_name(live::Entry::State state) {
  if (state == live::Entry::State::Running) return "running";
  return state == live::Entry::State::Stale ? "stale" : "current";
}

const char* folder_state(const live::View& view) {
  if (view.problem) return "error";
  if (view.loading) return "loading";
  if (!view.snapshot) return "noApp";
  const auto is_current = [](const live::Entry& entry) { return entry.state == live::Entry::State::Current; };
  return std::ranges::all_of(view.entries, is_current) ? "idle" : "verifying";
}

Json counts_json(const Publication& publication) {
  std::map<std::string, std::size_t> counts;
  for (const char* key : {"refuted", "alarm", "unknown", "running", "stale"}) counts[key] = 0;
  for (const ShownResult& result : publication.results) {
    const bool is_current = result.state == live::Entry::State::Current;
    ++counts[is_current ? report::name_of(result.outcome().verdict) : state_name(result.state)];
  }
  return counts;
}

Json folder_json(const Publication& publication, const Documents& documents) {
  const live::View& view = *publication.view;
  Json folder = {{"uri", publication.folder_uri}, {"state", folder_state(view)}, {"counts", counts_json(publication)}};
  for (const char* key : {"app", "brokenRules"}) folder[key] = Json::array();
  if (view.problem) {
    folder["message"] = view.problem->message;
  } else if (folder["state"] == "noApp") {
    folder["message"] = "No app was found. Build it, or name it with `app` in hindsight.toml.";
  }
  if (const auto file = documents.read(view.configuration->root / workspace::kConfigurationFile)) {
    folder["configuration"] = file->uri;
  }
  for (const auto& input : view.configuration->app) folder["app"].push_back(to_uri(input));
  folder["warnings"] = view.warnings;
  for (const live::RuleFile& file : *view.rule_files) {
    if (file.standing != live::RuleFile::Standing::Broken) continue;
    folder["brokenRules"].push_back(documents.uri_of(file.source.file));
  }
  return folder;
}

Json status(const Request& request) {
  Json folders = Json::array();
  for (const auto& folder : request.folders) {
    if (!folder->root().empty()) folders.push_back(folder_json(*folder->publication(), request.documents));
  }
  return {{"folders", folders}};
}

Json find_apps(const Request& request) {
  const std::filesystem::path root = to_path(request.params.at("folder").get<std::string>());
  Json apps = Json::array();
  for (const auto& path : workspace::list_apps(root)) {
    apps.push_back(Json{{"uri", to_uri(path)}, {"path", path.lexically_relative(root).generic_string()}});
  }
  return {{"apps", apps}};
}

Json place_json(const Place& place, const model::Location& location) {
  Json json = location_json(place.uri, place.range);
  json.update(
      {{"file", location.file}, {"line", location.line}, {"method", location.method}, {"listing", place.listing}});
  return json;
}

Json place_json(const FoundResult& found, const model::Location& location) {
  return place_json(found.publication->places->locate(location), location);
}

Json result_json(const FoundResult& found) {
  const model::Assertion& assertion = *found->assertion;
  Json json = {{"id", found->id},
               {"folder", found.publication->folder_uri},
               {"check", assertion.check},
               {"subject", assertion.subject},
               {"location", place_json(found->place, assertion.location)},
               {"state", state_name(found->state)},
               {"sourceNewer", found->place.source_newer}};
  if (found->is_answer) json["isAnswer"] = true;
  if (!found->finding) return json;
  const engine::Outcome& outcome = found->outcome();
  json.update({{"revision", found->finding->revision},
               {"verdict", report::name_of(outcome.verdict)},
               {"message", outcome.message},
               {"rules", outcome.rules}});
  if (found->suppression) json["suppressed"] = *found->suppression;
  if (found->is(engine::Verdict::Alarm)) {
    json.update({{"cause", outcome.witness.cause},
                 {"replayed", outcome.replayed},
                 {"rank", found->rank},
                 {"leadsCause", found->leads_cause}});
    if (outcome.likelihood) json["likelihood"] = report::name_of(*outcome.likelihood);
    if (!outcome.likelihood_reason.empty()) json["likelihoodReason"] = outcome.likelihood_reason;
    if (outcome.fix)
      json["fix"] = {{"text", outcome.fix->text}, {"location", place_json(found, outcome.fix->location)}};
  } else if (found->is(engine::Verdict::Refuted)) {
    json.update({{"unreachable", outcome.unreachable}, {"assumes", outcome.assumes}});
  } else {
    json.update({{"depth", outcome.depth}, {"reason", outcome.reason}, {"outOfTime", outcome.out_of_budget}});
  }
  return json;
}

Json results(const Request& request) {
  Json list = Json::array();
  if (request.params.contains("uri")) {
    for (const FoundResult& found : find_results_in(request, to_path(request.params["uri"].get<std::string>()))) {
      list.push_back(result_json(found));
    }
  } else {
    for (const auto& folder : request.folders) {
      const auto publication = folder->publication();
      for (const ShownResult& result : publication->results)
        list.push_back(result_json({folder, publication, &result}));
    }
  }
  Json listed = {{"results", std::move(list)}};
  for (const auto& folder : request.folders) {
    const auto answer = request.params.contains("uri") ? nullptr : folder->answer();
    if (answer) listed["answers"].push_back(result_json({folder, answer, &answer->results.front()}));
  }
  return listed;
}

Json rules_json(const FoundResult& found) {
  Json rules = Json::array();
  for (const logic::Rule* rule : rules_of(found)) {
    const Place place = found.publication->places->locate(*rule, *found.publication->view);
    rules.push_back(Json{{"name", rule->name},
                         {"documentation", rule->documentation},
                         {"text", rule_text(*rule)},
                         {"bundled", rule->bundled},
                         {"location", location_json(place.uri, place.range)}});
  }
  return rules;
}

/// The index of the step's lane, which is added if it is new.
std::size_t lane_of(const engine::Step& step, const logic::History& history, Json& lanes) {
  const auto lane =
      std::find_if(lanes.begin(), lanes.end(), [&](const Json& one) { return one["name"] == step.object; });
  if (lane != lanes.end()) return lane - lanes.begin();
  const logic::Message& message = history.messages.at(step.position);
  const auto* object = message.receiver ? std::get_if<logic::ObjectId>(&*message.receiver) : nullptr;
  const std::vector<std::string>& types = object != nullptr ? history.objects[*object].types : message.static_owner;
  lanes.push_back(Json{{"name", step.object}, {"type", types.empty() ? "" : types.front()}});
  return lanes.size() - 1;
}

Json step_json(const FoundResult& found, const engine::Step& step) {
  Json actions = Json::array();
  for (const engine::Action& action : step.actions) {
    actions.push_back(Json{{"text", action.text},
                           {"location", place_json(found, action.location)},
                           {"thread", action.thread},
                           {"depth", action.depth}});
  }
  return {{"kind", logic::keyword(step.kind)},
          {"name", step.name},
          {"text", step.text},
          {"location", place_json(found, step.location)},
          {"actions", std::move(actions)},
          {"rules", step.rules},
          {"filler", step.filler},
          {"inherited", step.inherited},
          {"thread", step.thread},
          {"depth", step.depth}};
}

/// Gives each call and return the index of the callback that it lies in.
void link_to_callbacks(const engine::Witness& witness, Json& steps) {
  const auto index = [&](const engine::Step* step) { return static_cast<std::size_t>(step - witness.steps.data()); };
  for (const report::Scene& scene : report::tell(witness)) {
    if (scene.callback == nullptr) continue;
    if (scene.exit != nullptr) steps[index(scene.exit)]["callback"] = index(scene.callback);
    for (const report::Deed& deed : scene.deeds) {
      if (deed.callin != nullptr) steps[index(deed.callin)]["callback"] = index(scene.callback);
    }
  }
}

Json notes_json(const FoundResult& found) {
  Json notes = Json::array();
  for (const auto& [text, location] : witness_notes(found->outcome())) {
    notes.push_back(Json{{"text", text}});
    if (location) notes.back()["location"] = place_json(found, *location);
  }
  return notes;
}

Json witness(const Request& request) {
  const auto found = find_result(request, request.params.at("id"));
  if (!found || !(*found)->is(engine::Verdict::Alarm)) return nullptr;
  const ShownResult& result = *found->result;
  const engine::Outcome& outcome = result.outcome();
  Json lanes = Json::array();
  Json steps = Json::array();
  for (const engine::Step& step : outcome.witness.steps) {
    Json json = step_json(*found, step);
    json["lane"] = lane_of(step, outcome.witness.history, lanes);
    steps.push_back(std::move(json));
  }
  link_to_callbacks(outcome.witness, steps);
  const model::Location& location = result.assertion->location;
  const std::string heading = fmt::format("{}: {}: {} [{}]", name_place(result.place, location), name_verdict(result),
                                          verdict_in_words(result), result.assertion->check);
  return {{"result", result_json(*found)},
          {"lanes", std::move(lanes)},
          {"steps", std::move(steps)},
          {"failure", {{"text", outcome.message}, {"location", place_json(result.place, location)}}},
          {"rules", rules_json(*found)},
          {"instructions", outcome.witness.instructions},
          {"notes", notes_json(*found)},
          {"canApplyFix", plan_fix(*found, request.documents).has_value()},
          {"text", report::printable(heading) + "\n" + witness_text(outcome, *found->publication->places)}};
}

Json state_json(const FoundResult& found, const engine::ProofState& state) {
  Json json = {{"messages", state.disjunct.messages},
               {"heap", state.disjunct.heap},
               {"formula", state.disjunct.formula},
               {"callback", state.callback},
               {"location", place_json(found, state.location)}};
  if (state.next) json["next"] = *state.next;
  if (state.covered_by) json["coveredBy"] = *state.covered_by;
  return json;
}

Json proof(const Request& request) {
  const auto found = find_result(request, request.params.at("id"));
  if (!found || !(*found)->is(engine::Verdict::Refuted)) return nullptr;
  const auto map = proof_of(*found, request.cancellation);
  if (!map) return nullptr;
  const std::size_t limit = std::min<std::size_t>(request.params.value("limit", kDefaultProofStates), UINT32_MAX);
  auto explained = engine::explain_states(*map, limit + 1);
  const bool truncated = explained.size() > limit;
  if (truncated) explained.pop_back();
  Json states = Json::array();
  for (const engine::ProofState& state : explained) states.push_back(state_json(*found, state));
  return {{"result", result_json(*found)},
          {"rules", rules_json(*found)},
          {"states", std::move(states)},
          {"truncated", truncated}};
}

}  // namespace

void add_view_features(Features& features) {
  features.requests["hindsight/status"] = status;
  features.requests["hindsight/findApps"] = find_apps;
  features.requests["hindsight/results"] = results;
  features.requests["hindsight/witness"] = witness;
  features.requests["hindsight/proof"] = proof;
}

}  // namespace hindsight::lsp
