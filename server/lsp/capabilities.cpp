#include "lsp/capabilities.h"

#include <utility>

#include "lsp/markdown.h"
#include "lsp/protocol.h"

namespace hindsight::lsp {
namespace {

std::string of_documents(const std::string& capability) { return "/capabilities/textDocument/" + capability; }

bool has_action_literals(const Client& client) {
  return client.mentions(of_documents("codeAction/codeActionLiteralSupport"));
}

Json fit_hover(Json hover, const Client& client) {
  if (client.lists(of_documents("hover/contentFormat"), "markdown")) return hover;
  Json& contents = hover["contents"];
  contents = {{"kind", "plaintext"}, {"value", markdown::to_plain(contents["value"].get<std::string>())}};
  return hover;
}

Json fit_actions(Json actions, const Client& client) {
  Json fitted = Json::array();
  for (Json& action : actions) {
    if (!client.has(of_documents("codeAction/isPreferredSupport"))) action.erase("isPreferred");
    if (has_action_literals(client)) {
      fitted.push_back(std::move(action));
    } else if (action.contains("command")) {
      fitted.push_back(std::move(action["command"]));
    } else if (client.has("/capabilities/workspace/applyEdit")) {
      const std::string title = action["title"];
      fitted.push_back(command_json(title, kApplyEditCommand, Json::array({title, action["edit"]})));
    }
  }
  return fitted;
}

/// Without a list of its own, a client knows the kinds of LSP's first version.
void fit_kinds(Json& items, const std::string& value_set, int fallback, const Client& client) {
  constexpr int kLastOriginalKind = 18;
  if (client.mentions(of_documents(value_set))) return;
  for (Json& item : items) {
    if (item["kind"] > kLastOriginalKind) item["kind"] = fallback;
  }
}

/// A parameter is given by its offsets in the signature, or else by its text.
Json fit_signatures(Json help, const Client& client) {
  if (client.has(of_documents("signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport")))
    return help;
  for (Json& signature : help["signatures"]) {
    const std::string label = signature["label"];
    const LineIndex index(label);
    for (Json& parameter : signature["parameters"]) {
      const std::size_t begin = index.offset_of_utf16({0, parameter["label"][0].get<std::size_t>()});
      const std::size_t end = index.offset_of_utf16({0, parameter["label"][1].get<std::size_t>()});
      parameter["label"] = label.substr(begin, end - begin);
    }
  }
  return help;
}

}  // namespace

Json fit_server_capabilities(Json capabilities, const Client& client) {
  if (!has_action_literals(client)) capabilities["codeActionProvider"] = true;
  if (!client.has(of_documents("rename/prepareSupport"))) capabilities["renameProvider"] = true;
  return capabilities;
}

Json fit_result(const std::string& method, Json result, const Client& client) {
  constexpr int kValueCompletion = 12;
  constexpr int kPropertySymbol = 7;
  if (result.is_null()) return result;
  if (method == "textDocument/hover") return fit_hover(std::move(result), client);
  if (method == "textDocument/codeAction") return fit_actions(std::move(result), client);
  if (method == "textDocument/signatureHelp") return fit_signatures(std::move(result), client);
  if (method == "textDocument/completion") {
    fit_kinds(result["items"], "completion/completionItemKind/valueSet", kValueCompletion, client);
  } else if (method == "textDocument/documentSymbol") {
    fit_kinds(result, "documentSymbol/symbolKind/valueSet", kPropertySymbol, client);
  }
  return result;
}

Json fit_diagnostics(Json diagnostics, const Client& client) {
  if (client.has(of_documents("publishDiagnostics/relatedInformation"))) return diagnostics;
  for (Json& diagnostic : diagnostics) diagnostic.erase("relatedInformation");
  return diagnostics;
}

}  // namespace hindsight::lsp
