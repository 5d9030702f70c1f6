// "How is this line reached?", "Can this be null?" and "Explain a Stack Trace".

#include <utility>

#include "lsp/actions.h"
#include "lsp/code/proof_text.h"
#include "lsp/protocol.h"
#include "support/error.h"

namespace hindsight::lsp {
namespace {

struct Reply {
  FoundResult answer;
  std::vector<std::string> warnings;
};

live::Question question_for(const Json& params, const Publication& publication) {
  const std::string kind = params.at("question");
  if (kind == "trace") return live::explain_crash(params.at("text"), *publication.view->configuration);
  if (kind != "reach" && kind != "null") throw RequestError(ErrorCode::InvalidParams, "unknown question " + kind);
  publication.places->refresh();
  const auto compiled =
      publication.places->compiled_line(to_path(params.at("uri").get<std::string>()), params.at("line"));
  if (!compiled) throw InputError("the app has no code that was compiled from this line");
  return (kind == "reach" ? live::how_is_line_reached
                          : live::can_line_dereference_null)({compiled->file, compiled->line});
}

/// The first folder that can answers. If none can, the reason is that of the first.
std::optional<Reply> put_question(const Json& params, const Request& request) {
  std::optional<std::string> refusal;
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    if (!publication->view->snapshot) continue;
    try {
      auto warnings = folder->question().ask(question_for(params, *publication), publication, request.cancellation);
      const auto answer = folder->answer();
      if (!answer || request.cancellation.stop_requested()) return std::nullopt;
      return Reply{{folder, answer, &answer->results.front()}, std::move(warnings)};
    } catch (const InputError& error) {
      if (!refusal) refusal = error.what();
    }
  }
  throw InputError("Hindsight cannot answer this: " + refusal.value_or("no app has been read yet") + ".");
}

Json ask_request(const Request& request) {
  const auto reply = put_question(request.params, request);
  return reply ? Json{{"id", reply->answer->id}, {"warnings", reply->warnings}} : Json();
}

Json ask_command(const Request& request) {
  const auto reply = put_question(request.params.at(0), request);
  if (!reply) return nullptr;
  for (const std::string& warning : reply->warnings) request.client.show(MessageType::Warning, warning);
  return show_page(request, *reply->answer.folder, "answer", explanation_markdown(reply->answer, request.cancellation));
}

}  // namespace

void add_question_features(Features& features) {
  features.requests["hindsight/ask"] = ask_request;
  features.commands["hindsight.ask"] = ask_command;
}

}  // namespace hindsight::lsp
