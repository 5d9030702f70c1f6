#include "lsp/actions.h"

#include <algorithm>
#include <utility>

#include "lsp/folder.h"
#include "lsp/protocol.h"

namespace hindsight::lsp {

bool asks_for_quick_fixes(const Request& request) {
  const Json only = request.params.value("context", Json::object()).value("only", Json());
  return !only.is_array() || std::count(only.begin(), only.end(), "quickfix") > 0;
}

void ask(Client& client, std::string_view question, const std::vector<std::string>& choices,
         std::function<void(std::size_t)> chosen) {
  Json actions = Json::array();
  for (const std::string& title : choices) actions.push_back(Json{{"title", title}});
  const auto take = [&client, choices, chosen = std::move(chosen)](const Json& action) {
    if (action.is_null()) return;
    const auto choice = std::ranges::find(choices, action.at("title").get<std::string>());
    try {
      if (choice != choices.end()) chosen(choice - choices.begin());
    } catch (const std::exception& error) {
      client.show(MessageType::Error, error.what());
    }
  };
  client.request("window/showMessageRequest",
                 {{"type", MessageType::Warning}, {"message", question}, {"actions", std::move(actions)}}, take);
}

Json show_page(const Request& request, Folder& folder, const std::string& title, std::string_view markdown) {
  const std::string uri = folder.write_page(title, markdown);
  if (request.client.has("/capabilities/window/showDocument/support")) {
    request.client.request("window/showDocument", {{"uri", uri}, {"takeFocus", true}});
  } else {
    request.client.show(MessageType::Info, "The explanation is in " + to_path(uri).string());
  }
  return {{"uri", uri}};
}

}  // namespace hindsight::lsp
