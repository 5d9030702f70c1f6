#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "lsp/progress.h"
#include "lsp/publication.h"
#include "lsp/rule_reporter.h"
#include "lsp/services.h"
#include "lsp/standing_question.h"
#include "lsp/verdict_diagnostics.h"
#include "workspace/live/project.h"

namespace hindsight::lsp {

/// A workspace folder: its project, and what the editor is told about it. Safe to share between threads.
class Folder {
 public:
  /// `name` is unique in the server. With an empty `uri` it serves the rule files that lie in no folder.
  Folder(std::string uri, std::string name, Services& services);
  ~Folder() { stop(); }

  const std::filesystem::path& root() const { return root_; }
  live::Project& project() { return project_; }
  std::shared_ptr<const Publication> publication() const;
  StandingQuestion& question() { return question_; }
  /// Null if there is none.
  std::shared_ptr<const Publication> answer() const { return question_.answer(*publication()); }

  /// Publishes whatever has changed, soon and on another thread.
  void republish();
  /// Ends all work.
  void stop();
  /// Ends all work, and withdraws the folder's diagnostics.
  void close();

  /// Writes a read-only file about one of its results, and returns the URI.
  std::string write_page(const std::string& title, std::string_view markdown);

 private:
  bool wait_for_batch(const std::stop_token& superseded);
  void publish(const std::stop_token& superseded);
  void announce(const live::View& view, bool verdicts_changed);

  const std::string uri_;
  const std::filesystem::path root_;
  const std::string name_;
  Services& services_;

  mutable std::mutex mutex_;
  std::shared_ptr<const Publication> publication_;
  std::atomic<std::uint64_t> places_version_ = 0;

  /// These belong to `publisher_`.
  VerdictDiagnostics verdicts_;
  Progress progress_;
  std::chrono::steady_clock::time_point next_publication_;
  std::optional<std::chrono::steady_clock::time_point> grace_end_;
  std::optional<live::Problem> shown_problem_;
  std::vector<std::string> shown_warnings_;

  RuleReporter rule_reporter_;
  live::Worker publisher_;
  StandingQuestion question_;
  live::Project project_;
};

/// A result, with all that keeps it alive.
struct FoundResult {
  std::shared_ptr<Folder> folder;
  std::shared_ptr<const Publication> publication;
  const ShownResult* result = nullptr;

  const ShownResult* operator->() const { return result; }
};

std::optional<FoundResult> find_result(const Request& request, const std::string& id);
/// The same, but it throws `RequestError` if there is none.
FoundResult required_result(const Request& request, const std::string& id);
/// The same for the id that is a command's first argument.
FoundResult result_of_command(const Request& request);
/// The results that are shown in a file, in order.
std::vector<FoundResult> find_results_in(const Request& request, const std::filesystem::path& file);

}  // namespace hindsight::lsp
