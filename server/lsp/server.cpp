#include "lsp/server.h"

#include <utility>

#include "lsp/capabilities.h"
#include "lsp/edits.h"
#include "lsp/folder_set.h"
#include "lsp/protocol.h"
#include "lsp/rules/features.h"

namespace hindsight::lsp {
namespace {

Features all_features() {
  Features features;
  add_code_features(features);
  add_suggestion_features(features);
  add_acceptance_features(features);
  add_question_features(features);
  add_view_features(features);
  add_rule_features(features);
  features.commands[kApplyEditCommand] = [](const Request& request) {
    request_edit(request.client, request.params.at(0), request.params.at(1));
    return Json();
  };
  return features;
}

Json capabilities_of(const Features& features) {
  constexpr int kIncrementalSync = 2;
  Json capabilities = {
      {"positionEncoding", "utf-16"},
      {"textDocumentSync", {{"openClose", true}, {"change", kIncrementalSync}, {"save", true}}},
      {"workspace", {{"workspaceFolders", {{"supported", true}, {"changeNotifications", true}}}}},
  };
  for (const auto& [name, handler] : features.commands) {
    capabilities["executeCommandProvider"]["commands"].push_back(name);
  }
  for (const auto& part : features.capabilities) capabilities.merge_patch(part());
  return capabilities;
}

std::vector<std::string> initial_folders(const Json& params) {
  std::vector<std::string> uris;
  for (const Json& folder : params.value("workspaceFolders", Json())) uris.push_back(folder.at("uri"));
  if (!uris.empty()) return uris;
  if (const Json uri = params.value("rootUri", Json()); uri.is_string()) return {uri.get<std::string>()};
  if (const Json path = params.value("rootPath", Json()); path.is_string()) return {to_uri(path.get<std::string>())};
  return {};
}

std::string document_uri(const Json& params) { return params.at("textDocument").at("uri"); }

}  // namespace

class Server::Dispatcher {
 public:
  Dispatcher(Transport transport, unsigned jobs)
      : transport_(std::move(transport)), services_(transport_.send, all_features(), jobs) {}

  void receive(const Frame& frame) {
    if (!frame.fault.empty()) return client().reject(frame.fault);
    const auto call = client().receive(frame.body);
    if (!call) return;
    try {
      call->id ? take_request(*call) : take_notification(call->method, *call->params);
    } catch (const std::exception&) {
      client().answer(*call, []() -> Json { throw; });
    }
  }

  void stop() {
    client().cancel_all();
    for (const auto& folder : folders_.all()) folder->stop();
  }

  bool was_shut_down() const { return stage_ == Stage::ShutDown; }

 private:
  enum class Stage { New, Running, ShutDown };

  Client& client() { return services_.client; }

  void take_request(const Call& call) {
    if (stage_ == Stage::ShutDown) throw RequestError(ErrorCode::InvalidRequest, "the server has shut down");
    if (call.method == "initialize") return client().answer(call, [&] { return initialize(call); });
    if (stage_ == Stage::New) throw RequestError(ErrorCode::ServerNotInitialized, "`initialize` must come first");
    if (call.method == "shutdown") return client().answer(call, [this] { return shut_down(); });
    if (call.method == "hindsight/stats") return client().answer(call, [this] { return statistics(); });
    if (call.method == "hindsight/waitUntilIdle") return wait_until_idle(call);

    const Features& features = services_.features;
    if (call.method == "workspace/executeCommand") return execute_command(call);
    if (const auto handler = features.requests.find(call.method); handler != features.requests.end()) {
      return run(call, handler->second, request_for(call, *call.params));
    }
    const auto handlers = features.document_requests.find(call.method);
    if (handlers == features.document_requests.end()) {
      throw RequestError(ErrorCode::MethodNotFound, "unknown method " + call.method);
    }
    take_document_request(call, handlers->second);
  }

  void take_notification(const std::string& method, const Json& params) {
    if (method == "exit") return transport_.exit();
    if (stage_ != Stage::Running) return;
    if (method == "initialized") {
      for (const std::string& uri : std::exchange(initial_folders_, {})) folders_.add(uri);
    } else if (method == "textDocument/didOpen") {
      open(params.at("textDocument"));
    } else if (method == "textDocument/didChange") {
      change(params);
    } else if (method == "textDocument/didClose") {
      close(document_uri(params));
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      folders_.rescan();
    } else if (method == "workspace/didChangeWorkspaceFolders") {
      for (const Json& folder : params.at("event").at("removed")) folders_.remove(folder.at("uri"));
      for (const Json& folder : params.at("event").at("added")) folders_.add(folder.at("uri"));
    }
  }

  Json initialize(const Call& call) {
    if (stage_ != Stage::New) throw RequestError(ErrorCode::InvalidRequest, "the server is already initialised");
    initial_folders_ = initial_folders(*call.params);
    client().introduce(call.params);
    if (const Json process = call.params->value("processId", Json()); process.is_number_integer()) {
      transport_.follow(process.get<int>());
    }
    if (client().mentions("/initializationOptions/storage")) {
      services_.scratch.keep_in(to_path(call.params->at("initializationOptions").at("storage").get<std::string>()));
    }
    stage_ = Stage::Running;
    return {{"capabilities", fit_server_capabilities(capabilities_of(services_.features), client())},
            {"serverInfo", {{"name", "hindsight"}, {"version", HINDSIGHT_VERSION}}}};
  }

  Json shut_down() {
    stage_ = Stage::ShutDown;
    for (const auto& folder : folders_.all()) folder->stop();
    return nullptr;
  }

  Json statistics() const { return statistics_of(folders_.all(), !services_.activity.is_idle()); }

  static Json statistics_of(const std::vector<std::shared_ptr<Folder>>& folders, bool busy) {
    live::Statistics total;
    for (const auto& folder : folders) total = total + folder->project().statistics();
    // Until a change is planned nobody knows how many assertions it affects, and 0 would say that all is settled.
    return {{"assertions", total.assertions},
            {"pending", std::max<std::size_t>(total.pending, busy ? 1 : 0)},
            {"verified", total.verified},
            {"reused", total.reused},
            {"nodesComputed", total.nodes_computed},
            {"nodesReused", total.nodes_reused}};
  }

  void wait_until_idle(const Call& call) {
    folders_.rescan();
    services_.activity.when_idle([this, call, folders = folders_.all()]() mutable {
      // This runs under the locks of whoever finished last.
      transport_.run_in_pool([this, call, folders = std::move(folders)] {
        client().answer(call, [&] { return statistics_of(folders, false); });
      });
    });
  }

  void open(const Json& item) {
    store(make_document(item.at("uri"), item.value("languageId", ""), item.value("version", 0), item.at("text")));
  }

  void change(const Json& params) {
    const auto before = services_.documents.find(to_path(document_uri(params)));
    if (!before) return;
    std::string raw = before->raw;
    for (const Json& edit : params.at("contentChanges")) {
      if (edit.contains("range") && !edit["range"].is_null()) {
        apply_edit(raw, parse_range(edit["range"]), edit.at("text").get<std::string>());
      } else {
        raw = edit.at("text");
      }
    }
    const int version = params["textDocument"].value("version", *before->version);
    store(make_document(before->uri, before->kind == DocumentKind::Rules ? "cbcftl" : "", version, std::move(raw)));
  }

  void store(const std::shared_ptr<const Document>& document) {
    services_.documents.put(document);
    folders_.take_change(*document);
  }

  void close(const std::string& uri) {
    const auto document = services_.documents.find(to_path(uri));
    if (!document) return;
    services_.documents.remove(document->path);
    folders_.take_change(*document);
  }

  void execute_command(const Call& call) {
    const std::string name = call.params->at("command");
    const auto handler = services_.features.commands.find(name);
    if (handler == services_.features.commands.end()) {
      throw RequestError(ErrorCode::InvalidParams, "unknown command " + name);
    }
    run(call, handler->second, request_for(call, call.params->at("arguments")));
  }

  void take_document_request(const Call& call, const std::map<DocumentKind, Handler>& handlers) {
    Request request = request_for(call, *call.params);
    request.document = services_.documents.read(to_path(document_uri(*call.params)));
    const auto handler = request.document ? handlers.find(request.document->kind) : handlers.end();
    if (handler == handlers.end()) return client().answer(call, [] { return Json(); });
    const auto folder = folders_.owner_of(*request.document);
    request.view = folder->project().view();
    request.places = folder->publication()->places;
    run(call, handler->second, std::move(request));
  }

  /// `params` must be part of the call.
  Request request_for(const Call& call, const Json& params) {
    return {.params = params,
            .client = client(),
            .documents = services_.documents,
            .cancellation = call.cancellation,
            .folders = folders_.all()};
  }

  void run(const Call& call, const Handler& handler, Request request) {
    transport_.run_in_pool([call, &handler, request = std::move(request)] {
      request.client.answer(call, [&] { return fit_result(call.method, handler(request), request.client); });
    });
  }

  const Transport transport_;
  Services services_;
  FolderSet folders_{services_};
  Stage stage_ = Stage::New;
  std::vector<std::string> initial_folders_;
};

Server::Server(Transport transport, unsigned jobs)
    : dispatcher_(std::make_unique<Dispatcher>(std::move(transport), jobs)) {}

Server::~Server() = default;

void Server::receive(const Frame& frame) {
  live::log_failure_of([&] { dispatcher_->receive(frame); });
}

void Server::stop() { dispatcher_->stop(); }

int Server::exit_status() const { return dispatcher_->was_shut_down() ? 0 : 1; }

}  // namespace hindsight::lsp
