#pragma once

// Changes to the user's files. The editor makes them, so that they can be undone and never overwrite a buffer.

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lsp/client.h"
#include "lsp/document.h"
#include "lsp/places.h"
#include "spec/diagnostic.h"

namespace hindsight::lsp {

/// Edits of one version of a file.
struct FileChange {
  /// Of the file as it is now. Throws `InputError` if it is there and cannot be read.
  FileChange(const std::filesystem::path& file, const Documents& documents);

  /// Empty if the file is new.
  const std::string& before() const { return document->text->content; }
  std::string after() const { return spec::apply_edits(before(), edits); }

  std::shared_ptr<const Document> document;
  bool is_new = false;
  /// At offsets into `before`.
  std::vector<spec::Edit> edits;
};

struct SourcePlace {
  /// It has no edits yet.
  FileChange change;
  TextRange range;
};

/// As `Places::locate`, in the very text that is to be changed. None unless the compiled line is certain to be there.
std::optional<SourcePlace> find_in_source(const model::Location& location, std::string_view subject, Places& places,
                                          const Documents& documents);

/// With each file's own line ends and, if the client can check it, its version.
Json workspace_edit(const std::vector<FileChange>& changes, const Client& client);

/// Sends `workspace/applyEdit`, and tells the user if the client refuses.
void request_edit(Client& client, const std::string& label, const Json& edit);

/// The same, or for a client that cannot apply edits a message that says what to add by hand.
void apply_changes(Client& client, const std::string& label, const std::vector<FileChange>& changes);

}  // namespace hindsight::lsp
