#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "lsp/document.h"
#include "program/listing.h"
#include "workspace/alignment.h"
#include "workspace/live/snapshot.h"

namespace hindsight::lsp {

class Scratch;

/// Somewhere that an editor can open.
struct Place {
  std::string uri;
  TextRange range;
  /// The class has no source, or no lines, so this is in a generated listing.
  bool listing = false;
  /// The source was changed after the app was built.
  bool source_newer = false;
  /// Of the whole file.
  std::shared_ptr<const Text> text;
  /// The code that was compiled stands on this line of a source, so a comment there speaks of it.
  bool is_found = false;
};

/// A line as the app's bytecode knows it.
struct CompiledLine {
  std::string file;
  int line = 0;
};

/// Where the locations of one build, and rules, open in the editor. It follows lines as their source is edited.
/// Safe to share between threads.
class Places {
 public:
  /// `build` may be null. Its listings go into the folder `name` of `scratch`.
  Places(std::shared_ptr<const workspace::live::Build> build, const Documents& documents, Scratch& scratch,
         std::string name);

  const std::shared_ptr<const workspace::live::Build>& build() const { return build_; }

  /// The range is that of `subject` if the line has it, else the whole line.
  Place locate(const model::Location& location, std::string_view subject = {}) const;
  /// None if no app code was compiled from this line, counted from 0, of the file.
  std::optional<CompiledLine> compiled_line(const std::filesystem::path& path, std::size_t line) const;

  /// For a bundled file, a read-only copy.
  std::string uri_of(const spec::SourceFile& rule_file) const;
  /// The rule's name in its file, which is one of those of `view`.
  Place locate(const logic::Rule& rule, const workspace::live::View& view) const;

  /// Looks again at the sources that it has used. Returns a number that grows whenever one of them has changed.
  std::uint64_t refresh();

 private:
  struct Source {
    std::filesystem::path path;
    std::string uri;
    workspace::CompiledLines compiled;
    /// The `version_of` the file that `saved` was read from.
    std::uint64_t version = 0;
    std::shared_ptr<const Text> saved;
    std::shared_ptr<const Text> current;
    workspace::Alignment lines;
    bool newer = false;
  };
  struct ClassListing {
    std::string uri;
    std::shared_ptr<const Text> text;
    /// Its text has moved into `text`.
    program::Listing lines;
  };

  /// These need `mutex_`. The first gives null if the file has no source.
  const Source* source_of(const std::string& file) const;
  const ClassListing& listing_of(const std::string& owner) const;
  bool update(Source& source) const;

  const std::shared_ptr<const workspace::live::Build> build_;
  const Documents& documents_;
  Scratch& scratch_;
  const std::string name_;

  mutable std::mutex mutex_;
  mutable std::optional<workspace::ClassesByFile> classes_;
  mutable std::map<std::string, std::optional<Source>> sources_;
  mutable std::map<std::string, ClassListing> listings_;
  mutable std::map<std::string, std::string> bundled_;
  std::uint64_t changes_ = 0;
};

}  // namespace hindsight::lsp
