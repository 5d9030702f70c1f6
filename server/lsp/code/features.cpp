// Hovers, lenses and code actions in the app's own files, and the commands that they run.

#include <algorithm>

#include <fmt/format.h>

#include "lsp/actions.h"
#include "lsp/code/fixes.h"
#include "lsp/code/hover.h"
#include "lsp/code/proof_text.h"
#include "lsp/folder.h"
#include "lsp/protocol.h"
#include "lsp/wording.h"
#include "model/line_questions.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::lsp {
namespace {

Json hover_in_code(const Request& request) {
  const std::size_t line = parse_position(request.params.at("position")).line;
  const std::string text = code_hover_markdown(request, line);
  if (text.empty()) return nullptr;
  return {{"contents", markdown_json(text)}, {"range", range_json(request.document->text->range_on_line(line))}};
}

std::string lens_title(const ShownResult& result) {
  const std::string subject = report::printable(result.assertion->subject);
  if (!result.finding) return fmt::format("{}: running", subject);
  const engine::Outcome& outcome = result.outcome();
  std::string title = fmt::format("{}: {}", subject, report::name_of(outcome.verdict));
  if (result.is(engine::Verdict::Alarm)) {
    title += " in " + report::counted(report::tell(outcome.witness).size(), "step");
    if (outcome.likelihood) title += fmt::format(", {}", report::name_of(*outcome.likelihood));
  } else if (outcome.unreachable) {
    title += ", unreachable";
  } else if (result.is(engine::Verdict::Refuted) && !outcome.rules.empty()) {
    title += " by " + report::counted(outcome.rules.size(), "rule");
  }
  if (result.suppression) title += ", suppressed";
  return result.state == live::Entry::State::Stale ? title + " (stale)" : title;
}

const char* explaining_command(const Request& request, const ShownResult& result) {
  if (!request.client.has_views()) return "hindsight.explain";
  return result.is(engine::Verdict::Refuted) ? "hindsight.showProof" : "hindsight.showWitness";
}

/// "`title`: refuted" would mislead beside an alarm on the same value, as for the call after Kotlin's `!!`.
bool is_overshadowed(const FoundResult& found, const std::vector<FoundResult>& all) {
  return found->is(engine::Verdict::Refuted) && std::ranges::any_of(all, [&](const FoundResult& other) {
           return other->is(engine::Verdict::Alarm) && other->place.range.start.line == found->place.range.start.line &&
                  other->assertion->subject == found->assertion->subject;
         });
}

Json lenses_in_code(const Request& request) {
  Json lenses = Json::array();
  const std::vector<FoundResult> all = find_results_in(request, request.document->path);
  for (const FoundResult& found : all) {
    if (is_overshadowed(found, all)) continue;
    const Json command =
        command_json(lens_title(*found.result), explaining_command(request, *found.result), Json::array({found->id}));
    lenses.push_back(Json{{"range", range_json(found->place.range)}, {"command", command}});
  }
  return lenses;
}

/// Whether the line has a dereference that is not being verified yet.
bool has_more_to_verify(const Publication& publication, const CompiledLine& line) {
  const auto& snapshot = publication.view->snapshot;
  if (!snapshot) return false;
  const auto is_new = [&](const model::Assertion& assertion) {
    return std::ranges::count(snapshot->assertions, assertion.fingerprint, &model::Assertion::fingerprint) == 0;
  };
  return std::ranges::any_of(model::find_assertions(*snapshot->system, {.at = {{line.file, line.line}}}), is_new);
}

/// Asks each folder that has more to verify on a line of a file.
template <class Visit>
void for_each_unverified(const Request& request, const std::filesystem::path& file, std::size_t line, Visit visit) {
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    const auto compiled = publication->places->compiled_line(file, line);
    if (compiled && has_more_to_verify(*publication, *compiled)) visit(*folder, *compiled);
  }
}

/// Not while the editor only looks whether to show a light bulb, which would then be on every line.
bool has_code_to_ask_about(const Request& request, std::size_t line) {
  constexpr int kAutomatic = 2;
  if (request.params.value("/context/triggerKind"_json_pointer, 0) == kAutomatic) return false;
  return std::ranges::any_of(request.folders, [&](const auto& folder) {
    const auto publication = folder->publication();
    const auto compiled = publication->places->compiled_line(request.document->path, line);
    const auto& snapshot = publication->view->snapshot;
    return compiled && snapshot && !model::reach_questions(*snapshot->system, {compiled->file, compiled->line}).empty();
  });
}

/// On the line of an alarm, and on that of its fix. Alarms of one cause often share it.
void offer_fixes(const Request& request, TextRange range, Json& actions) {
  const auto is_asked_for = [&](const Place& place) {
    return to_path(place.uri) == request.document->path && place.range.start.line >= range.start.line &&
           place.range.start.line <= range.end.line;
  };
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    for (const ShownResult& result : publication->results) {
      if (!result.is(engine::Verdict::Alarm) || !result.outcome().fix) continue;
      const engine::Fix& fix = *result.outcome().fix;
      if (!is_asked_for(result.place) && !is_asked_for(publication->places->locate(fix.location))) continue;
      const auto change = plan_fix({folder, publication, &result}, request.documents);
      if (!change) continue;
      Json action = {{"title", report::printable(report::explain_fix(fix))},
                     {"kind", "quickfix"},
                     {"isPreferred", true},
                     {"edit", workspace_edit({*change}, request.client)}};
      if (std::find(actions.begin(), actions.end(), action) == actions.end()) actions.push_back(std::move(action));
    }
  }
}

Json plan_fix_request(const Request& request) {
  const auto change = plan_fix(required_result(request, request.params.at("id")), request.documents);
  if (!change) return nullptr;
  return {{"uri", change->document->uri}, {"edit", workspace_edit({*change}, request.client)}};
}

Json actions_in_code(const Request& request) {
  Json actions = Json::array();
  if (!asks_for_quick_fixes(request)) return actions;
  const auto offer = [&](const std::string& title, std::string_view command, Json arguments) {
    actions.push_back(
        Json{{"title", title}, {"kind", "quickfix"}, {"command", command_json(title, command, std::move(arguments))}});
  };
  const TextRange range = parse_range(request.params.at("range"));
  offer_fixes(request, range, actions);
  for (const FoundResult& found : find_results_in(request, request.document->path)) {
    const std::size_t line = found->place.range.start.line;
    if (line < range.start.line || line > range.end.line || !found->finding) continue;
    const std::string subject = report::printable(found->assertion->subject);
    const Json id = Json::array({found->id});
    if (found->is(engine::Verdict::Alarm)) {
      offer(fmt::format("Show how {} fails", subject), explaining_command(request, *found.result), id);
      offer(fmt::format("This cannot happen to {}: suggest a rule", subject),
            request.client.has_views() ? "hindsight.suggestRules" : "hindsight.cannotHappen", id);
    } else if (found->is(engine::Verdict::Refuted)) {
      offer(fmt::format("Show the proof for {}", subject), explaining_command(request, *found.result), id);
    } else if (found->outcome().out_of_budget && found->state == live::Entry::State::Current) {
      offer(fmt::format("Try {} again with a larger budget", subject), "hindsight.retry", id);
    }
    if (found->can_be_accepted()) {
      offer(fmt::format("Accept the finding on {}…", subject),
            request.client.has_views() ? "hindsight.acceptFinding" : "hindsight.accept", id);
    }
  }
  bool unverified = false;
  for_each_unverified(request, request.document->path, range.start.line, [&](auto&&...) { unverified = true; });
  if (unverified) {
    offer("Verify this dereference", "hindsight.verifyLine", Json::array({request.document->uri, range.start.line}));
  }
  if (has_code_to_ask_about(request, range.start.line)) {
    for (const auto& [title, kind] : {std::pair("How is this line reached?", "reach"), {"Can this be null?", "null"}}) {
      const Json question = {{"question", kind}, {"uri", request.document->uri}, {"line", range.start.line}};
      offer(title, request.client.has_views() ? "hindsight.showAnswer" : "hindsight.ask", Json::array({question}));
    }
  }
  return actions;
}

Json verify_line(const Request& request) {
  bool added = false;
  for_each_unverified(request, to_path(request.params.at(0).get<std::string>()),
                      request.params.at(1).get<std::size_t>(), [&](Folder& folder, const CompiledLine& line) {
                        folder.project().add_line(line.file, line.line);
                        added = true;
                      });
  if (!added) request.client.show(MessageType::Info, "This line has no dereference that is not verified already.");
  return nullptr;
}

Json retry(const Request& request) {
  const FoundResult found = result_of_command(request);
  found.folder->project().retry(found->assertion->fingerprint);
  return nullptr;
}

Json explain(const Request& request) {
  const FoundResult found = result_of_command(request);
  std::string title = report::short_place(found->assertion->location);
  std::ranges::replace(title, ':', '-');
  return show_page(request, *found.folder, title, explanation_markdown(found, request.cancellation));
}

}  // namespace

void add_code_features(Features& features) {
  features.document_requests["textDocument/hover"][DocumentKind::Code] = hover_in_code;
  features.document_requests["textDocument/codeLens"][DocumentKind::Code] = lenses_in_code;
  features.document_requests["textDocument/codeAction"][DocumentKind::Code] = actions_in_code;
  features.requests["hindsight/planFix"] = plan_fix_request;
  features.commands["hindsight.verifyLine"] = verify_line;
  features.commands["hindsight.retry"] = retry;
  features.commands["hindsight.explain"] = explain;
  features.capabilities.emplace_back([] {
    return Json{{"hoverProvider", true},
                {"codeLensProvider", {{"resolveProvider", false}}},
                {"codeActionProvider", {{"codeActionKinds", Json::array({"quickfix"})}}}};
  });
}

}  // namespace hindsight::lsp
