#include "lsp/folder.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "lsp/protocol.h"
#include "lsp/suppression_diagnostics.h"
#include "support/hash.h"

namespace hindsight::lsp {
namespace {

/// While verdicts stream in, editors get them in batches.
constexpr std::chrono::milliseconds kPublicationInterval{50};
/// Most verdicts outlive an edit. If that is known this soon, they are not all sent as stale and then sent again.
constexpr std::chrono::milliseconds kPlanningGrace{250};

/// Of a project's files in the scratch folder: the same for every server.
std::string scratch_name(const std::filesystem::path& root) { return fmt::format("{:016x}", mix(0, root.string())); }

}  // namespace

Folder::Folder(std::string uri, std::string name, Services& services)
    : uri_(std::move(uri)),
      root_(uri_.empty() ? "" : to_path(uri_)),
      name_(std::move(name)),
      services_(services),
      progress_(services.client, name_),
      rule_reporter_(services, name_ + "/rules"),
      publisher_(services.activity),
      question_(name_ + ":answer", services.activity, [this] { republish(); }),
      project_(root_, services.scheduler, services.activity,
               {.rules_changed = [this] { rule_reporter_.report(project_, publication()->places); },
                .changed = [this] { republish(); },
                .scanned =
                    [this] {
                      if (publication()->places->refresh() != places_version_) republish();
                    }}) {
  publication_ = std::make_shared<const Publication>(
      Publication{uri_, project_.view(),
                  std::make_shared<Places>(nullptr, services.documents, services.scratch, scratch_name(root_))});
  project_.start();
}

std::shared_ptr<const Publication> Folder::publication() const {
  const std::scoped_lock lock(mutex_);
  return publication_;
}

void Folder::republish() {
  publisher_.run([this](const std::stop_token& superseded) { publish(superseded); });
}

void Folder::stop() {
  project_.stop();
  publisher_.stop();
  question_.stop();
  rule_reporter_.stop();
}

void Folder::close() {
  stop();
  rule_reporter_.withdraw();
  progress_.end();
  services_.diagnostics.set(name_, {});
  services_.diagnostics.set(name_ + "/suppressions", {});
}

std::string Folder::write_page(const std::string& title, std::string_view markdown) {
  return to_uri(services_.scratch.write({scratch_name(root_), title + ".md"}, markdown));
}

/// False if more news came first.
bool Folder::wait_for_batch(const std::stop_token& superseded) {
  if (project_.is_replanning()) {
    if (!grace_end_) grace_end_ = std::chrono::steady_clock::now() + kPlanningGrace;
    return live::pause_until(*grace_end_, superseded);
  }
  grace_end_.reset();
  return project_.statistics().pending == 0 || live::pause_until(next_publication_, superseded);
}

void Folder::publish(const std::stop_token& superseded) {
  if (!wait_for_batch(superseded)) return;
  Publication next{uri_, project_.view(), publication()->places};
  const live::View& view = *next.view;
  if (const auto& build = view.snapshot ? view.snapshot->build : view.build; build != next.places->build()) {
    next.places = std::make_shared<Places>(build, services_.documents, services_.scratch, scratch_name(root_));
  }
  places_version_ = next.places->refresh();
  next.results = show_results(view, *next.places, name_ + ":");
  auto diagnostics = verdicts_.of(next, places_version_, services_.documents);

  auto published = std::make_shared<const Publication>(std::move(next));
  std::unique_lock lock(mutex_);
  const auto replaced = std::exchange(publication_, published);
  lock.unlock();
  question_.follow(published);
  services_.diagnostics.set(name_ + "/suppressions", idle_suppression_diagnostics(*published, services_.documents));
  announce(view, services_.diagnostics.set(name_, std::move(diagnostics)));
  next_publication_ = std::chrono::steady_clock::now() + kPublicationInterval;
}

void Folder::announce(const live::View& view, bool verdicts_changed) {
  Client& client = services_.client;
  progress_.show(view);
  if (verdicts_changed && client.has("/capabilities/workspace/codeLens/refreshSupport")) {
    client.request("workspace/codeLens/refresh", nullptr);
  }
  if (client.has_views()) client.notify("hindsight/didChange", Json::object());
  for (const std::string& warning : view.warnings) {
    if (std::ranges::count(shown_warnings_, warning) > 0) continue;
    client.notify("window/logMessage", {{"type", MessageType::Warning}, {"message", "Hindsight: " + warning}});
  }
  shown_warnings_ = view.warnings;
  if (std::exchange(shown_problem_, view.problem) == view.problem || !view.problem) return;
  // Once there are results, a problem is most often a build in progress or a half-typed line: no cause to interrupt.
  const bool interrupts = !view.snapshot && !services_.documents.find(root_ / workspace::kConfigurationFile);
  client.notify(interrupts ? "window/showMessage" : "window/logMessage",
                {{"type", MessageType::Error}, {"message", "Hindsight: " + view.problem->message}});
}

std::optional<FoundResult> find_result(const Request& request, const std::string& id) {
  for (const auto& folder : request.folders) {
    for (const auto& publication : {folder->publication(), folder->answer()}) {
      if (!publication) continue;
      const auto result = std::ranges::find(publication->results, id, &ShownResult::id);
      if (result != publication->results.end()) return FoundResult{folder, publication, &*result};
    }
  }
  return std::nullopt;
}

FoundResult result_of_command(const Request& request) { return required_result(request, request.params.at(0)); }

FoundResult required_result(const Request& request, const std::string& id) {
  auto found = find_result(request, id);
  if (!found) throw RequestError(ErrorCode::RequestFailed, "This result is gone: the app or the rules have changed.");
  return std::move(*found);
}

std::vector<FoundResult> find_results_in(const Request& request, const std::filesystem::path& file) {
  const std::string as_opened = request.documents.uri_of(file);
  const std::string as_generated = to_uri(file);
  std::vector<FoundResult> found;
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    for (const ShownResult& result : publication->results) {
      if (result.place.uri == as_opened || result.place.uri == as_generated) {
        found.push_back({folder, publication, &result});
      }
    }
  }
  return found;
}

}  // namespace hindsight::lsp
