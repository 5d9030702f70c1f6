#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace hindsight::lsp {

using Json = nlohmann::json;

enum class ErrorCode {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  RequestFailed = -32803,
};

/// Thrown by a handler to answer with an error. Editors show the message of a `RequestFailed` to the user.
class RequestError : public std::runtime_error {
 public:
  RequestError(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

enum class MessageType { Error = 1, Warning = 2, Info = 3 };

/// A request or a notification from the client.
struct Call {
  /// As JSON text. None for a notification.
  std::optional<std::string> id;
  std::string method;
  /// Never null.
  std::shared_ptr<const Json> params;
  std::stop_token cancellation;
};

/// The editor, at the other end of JSON-RPC. Safe to share between threads.
class Client {
 public:
  /// `send` takes the body of one message, on any thread.
  explicit Client(std::function<void(std::string)> send) : send_(std::move(send)) {}

  /// Deals itself with responses, cancellations and malformed messages. A request that it returns must be answered.
  std::optional<Call> receive(std::string_view body);
  /// Says that a message could not be read.
  void reject(const std::string& fault);
  /// Responds with what `handler` returns or throws, unless the call is a notification or was cancelled.
  void answer(const Call& call, const std::function<Json()>& handler);
  void cancel_all();

  void notify(std::string_view method, const Json& params);
  /// `on_result` runs on the thread that reads, and not at all if the client responds with an error.
  void request(std::string_view method, const Json& params, std::function<void(const Json&)> on_result = {});
  void show(MessageType type, std::string_view message);

  /// Takes the parameters of `initialize`, before any other thread asks.
  void introduce(std::shared_ptr<const Json> parameters) { introduction_ = std::move(parameters); }
  /// Whether they hold `true` at this JSON pointer, such as `/capabilities/window/workDoneProgress`.
  bool has(const std::string& pointer) const;
  /// Whether they hold an array there, with `value` in it.
  bool lists(const std::string& pointer, const Json& value) const;
  /// Whether they hold anything there.
  bool mentions(const std::string& pointer) const;
  /// It provides the commands of docs/editor-protocol.md.
  bool has_views() const { return has("/initializationOptions/views"); }

 private:
  void send(Json message);
  void send_error(const std::string& id, ErrorCode code, const std::string& message);
  void take_response(const Json& response);
  /// Whether the request was still unanswered. Whoever gets `true` must respond.
  bool settle(const std::string& id);

  const std::function<void(std::string)> send_;
  std::shared_ptr<const Json> introduction_;
  std::mutex mutex_;
  std::map<std::string, std::stop_source> unanswered_;
  int requests_ = 0;
  std::map<int, std::function<void(const Json&)>> awaited_;
};

}  // namespace hindsight::lsp
