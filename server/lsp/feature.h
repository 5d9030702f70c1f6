#pragma once

// How a feature joins the server: it registers handlers, and each handler gets a `Request`.
//
// Handlers run on a pool, several at once and never on the thread that reads messages. All that a request points to is
// immutable or safe to share, so a handler needs no lock. What it throws becomes an error response (see
// `RequestError`).

#include <functional>
#include <map>
#include <memory>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "lsp/client.h"
#include "lsp/document.h"
#include "lsp/places.h"
#include "workspace/live/snapshot.h"

namespace hindsight::lsp {

namespace live = workspace::live;

class Folder;

struct Request {
  /// Of a command: its arguments. Of a lint: null.
  const Json& params;
  Client& client;
  const Documents& documents;
  std::stop_token cancellation;

  /// Set for a request about a document, and for a lint: the version that was current when it arrived.
  std::shared_ptr<const Document> document;
  /// With `document`: its project's rules, app and verdicts. The rules may be a keystroke behind the document.
  std::shared_ptr<const live::View> view;
  /// With `document`: where the locations and the rule files of `view` open in the editor.
  std::shared_ptr<const Places> places;

  /// Empty for a lint.
  std::vector<std::shared_ptr<Folder>> folders;
};

using Handler = std::function<Json(const Request&)>;

struct Features {
  /// By method.
  std::map<std::string, Handler> requests;
  /// By method and kind. For a document of another kind, or one that cannot be read, the result is null.
  std::map<std::string, std::map<DocumentKind, Handler>> document_requests;
  /// By name, for `workspace/executeCommand`.
  std::map<std::string, Handler> commands;
  /// Each returns an array of diagnostics for an open rule file. They run in order, after its errors are published,
  /// whenever a rule file or the app has changed, and are cancelled by the next change.
  std::vector<Handler> lints;
  /// Each returns a part of the server's capabilities, such as `{"renameProvider": true}`.
  std::vector<std::function<Json()>> capabilities;
};

/// In Java and Kotlin files and listings: hovers, lenses, code actions and their commands.
void add_code_features(Features& features);
/// From a false alarm to a rule.
void add_suggestion_features(Features& features);
/// Accepting a finding, for a reason.
void add_acceptance_features(Features& features);
/// Questions about any line, or about a stack trace.
void add_question_features(Features& features);
/// The `hindsight/*` requests behind an editor's own views.
void add_view_features(Features& features);

}  // namespace hindsight::lsp
