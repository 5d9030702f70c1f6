#include "lsp/edits.h"

#include <fmt/format.h>

#include "lsp/protocol.h"
#include "workspace/folders.h"

namespace hindsight::lsp {
namespace {

std::string with_line_ends_of(const Document& document, const std::string& text) {
  if (document.raw.find('\r') == std::string::npos) return text;
  std::string converted;
  for (const char letter : text) converted += letter == '\n' ? "\r\n" : std::string(1, letter);
  return converted;
}

Json text_edits_of(const FileChange& change) {
  const Document& document = *change.document;
  Json edits = Json::array();
  for (const auto& [range, text] : change.edits)
    edits.push_back(text_edit_json(document.text->range(range.begin, range.end), with_line_ends_of(document, text)));
  return edits;
}

}  // namespace

FileChange::FileChange(const std::filesystem::path& file, const Documents& documents) : document(documents.find(file)) {
  if (document) return;
  is_new = !workspace::is_present(file);
  document = make_document(to_uri(file), {}, std::nullopt, is_new ? "" : read_bytes(file));
}

std::optional<SourcePlace> find_in_source(const model::Location& location, std::string_view subject, Places& places,
                                          const Documents& documents) {
  places.refresh();
  const Place place = places.locate(location, subject);
  if (!place.is_found) return std::nullopt;
  FileChange change(to_path(place.uri), documents);
  if (change.before() != place.text->content) return std::nullopt;
  return SourcePlace{std::move(change), place.range};
}

Json workspace_edit(const std::vector<FileChange>& changes, const Client& client) {
  Json edit = Json::object();
  for (const FileChange& change : changes) {
    const Document& document = *change.document;
    if (change.edits.empty()) continue;
    if (!client.has("/capabilities/workspace/workspaceEdit/documentChanges")) {
      edit["changes"][document.uri] = text_edits_of(change);
      continue;
    }
    Json& steps = edit["documentChanges"];
    if (change.is_new && client.lists("/capabilities/workspace/workspaceEdit/resourceOperations", "create"))
      steps.push_back(Json{{"kind", "create"}, {"uri", document.uri}});
    const Json version = document.version ? Json(*document.version) : Json();
    steps.push_back(
        Json{{"textDocument", {{"uri", document.uri}, {"version", version}}}, {"edits", text_edits_of(change)}});
  }
  return edit;
}

void request_edit(Client& client, const std::string& label, const Json& edit) {
  client.request("workspace/applyEdit", {{"label", label}, {"edit", edit}}, [&client, label](const Json& response) {
    if (response.is_object() && !response.value("applied", true))
      client.show(MessageType::Warning, "The editor did not make this change: " + label);
  });
}

void apply_changes(Client& client, const std::string& label, const std::vector<FileChange>& changes) {
  if (client.has("/capabilities/workspace/applyEdit"))
    return request_edit(client, label, workspace_edit(changes, client));
  std::string advice = "This editor cannot apply changes, so make them by hand.";
  for (const FileChange& change : changes) {
    for (const auto& [range, text] : change.edits) {
      advice += fmt::format("\nAdd at {}:{}: {}", change.document->path.string(),
                            change.document->text->lines.line_at(range.begin) + 1, trim(text));
    }
  }
  client.show(MessageType::Info, advice);
}

}  // namespace hindsight::lsp
