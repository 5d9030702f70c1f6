#include "lsp/client.h"

#include <algorithm>
#include <cstdio>
#include <utility>

#include "lsp/protocol.h"
#include "support/error.h"
#include "workspace/live/worker.h"

namespace hindsight::lsp {
namespace {

const std::string kNoId = "null";

/// Empty unless the object has an id of a type that JSON-RPC allows.
std::optional<std::string> id_of(const Json& object) {
  const auto id = object.find("id");
  return id != object.end() && (id->is_number() || id->is_string()) ? std::optional(id->dump()) : std::nullopt;
}

}  // namespace

std::optional<Call> Client::receive(std::string_view body) {
  Json message = Json::parse(body, nullptr, /*allow_exceptions=*/false);
  if (message.is_discarded()) {
    reject("a message is not valid JSON");
    return std::nullopt;
  }
  Call call{.id = id_of(message)};
  if (!message.contains("method") && (message.contains("result") || message.contains("error"))) {
    take_response(message);
    return std::nullopt;
  }
  if (!message.contains("method") || !message["method"].is_string()) {
    send_error(call.id.value_or(kNoId), ErrorCode::InvalidRequest, "a message must be an object with a method");
    return std::nullopt;
  }
  call.method = message["method"].get<std::string>();
  call.params =
      std::make_shared<const Json>(message["params"].is_null() ? Json::object() : std::move(message["params"]));

  if (call.method == "$/cancelRequest") {
    const auto id = id_of(*call.params);
    if (id && settle(*id)) send_error(*id, ErrorCode::RequestCancelled, "the request was cancelled");
    return std::nullopt;
  }
  if (call.id) {
    const std::scoped_lock lock(mutex_);
    call.cancellation = unanswered_[*call.id].get_token();
  }
  return call;
}

void Client::reject(const std::string& fault) { send_error(kNoId, ErrorCode::ParseError, fault); }

void Client::answer(const Call& call, const std::function<Json()>& handler) {
  if (call.cancellation.stop_requested()) return;
  const auto fail = [&](ErrorCode code, const std::exception& error) {
    if (!call.id) {
      std::fprintf(stderr, "hindsight: %s: %s\n", call.method.c_str(), error.what());
    } else if (settle(*call.id)) {
      send_error(*call.id, code, error.what());
    }
  };
  try {
    Json result = handler();
    if (call.id && settle(*call.id)) send({{"id", Json::parse(*call.id)}, {"result", std::move(result)}});
  } catch (const RequestError& error) {
    fail(error.code(), error);
  } catch (const Json::exception& error) {
    fail(ErrorCode::InvalidParams, error);
  } catch (const InputError& error) {
    fail(ErrorCode::RequestFailed, error);
  } catch (const std::exception& error) {
    fail(ErrorCode::InternalError, error);
  }
}

bool Client::settle(const std::string& id) {
  std::unique_lock lock(mutex_);
  const auto request = unanswered_.extract(id);
  lock.unlock();
  if (request) request.mapped().request_stop();
  return !request.empty();
}

void Client::cancel_all() {
  const std::scoped_lock lock(mutex_);
  for (auto& [id, cancellation] : unanswered_) cancellation.request_stop();
  unanswered_.clear();
}

void Client::notify(std::string_view method, const Json& params) { send({{"method", method}, {"params", params}}); }

void Client::request(std::string_view method, const Json& params, std::function<void(const Json&)> on_result) {
  std::unique_lock lock(mutex_);
  const int id = ++requests_;
  if (on_result) awaited_[id] = std::move(on_result);
  lock.unlock();
  Json message = {{"id", id}, {"method", method}};
  if (!params.is_null()) message["params"] = params;
  send(std::move(message));
}

void Client::take_response(const Json& response) {
  if (!response.contains("id") || !response["id"].is_number_integer()) return;
  std::unique_lock lock(mutex_);
  const auto awaited = awaited_.extract(response["id"].get<int>());
  lock.unlock();
  if (!awaited || response.contains("error")) return;
  workspace::live::log_failure_of([&] { awaited.mapped()(response["result"]); });
}

void Client::show(MessageType type, std::string_view message) {
  notify("window/showMessage", {{"type", type}, {"message", message}});
}

bool Client::has(const std::string& pointer) const {
  return mentions(pointer) && introduction_->at(Json::json_pointer(pointer)) == true;
}

bool Client::lists(const std::string& pointer, const Json& value) const {
  if (!mentions(pointer)) return false;
  const Json& list = introduction_->at(Json::json_pointer(pointer));
  return list.is_array() && std::find(list.begin(), list.end(), value) != list.end();
}

bool Client::mentions(const std::string& pointer) const {
  const Json::json_pointer place(pointer);
  return introduction_ && introduction_->contains(place) && !introduction_->at(place).is_null();
}

void Client::send(Json message) {
  message["jsonrpc"] = "2.0";
  // Names in an app need not be valid UTF-8.
  send_(message.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void Client::send_error(const std::string& id, ErrorCode code, const std::string& message) {
  send({{"id", Json::parse(id)}, {"error", {{"code", code}, {"message", message}}}});
}

}  // namespace hindsight::lsp
