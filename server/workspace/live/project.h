#pragma once

// Keeps one folder's verdicts up to date while its files change. Each stage has a thread of its own, so that a slow one
// never delays a quick one:
//
//   scan (configuration, file stamps) -+-> read the app and model it -+
//                                      +------------------------------+-> load the rules -> plan -> search

#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <utility>

#include "workspace/live/board.h"
#include "workspace/live/plan.h"
#include "workspace/live/rules.h"
#include "workspace/live/scheduler.h"
#include "workspace/live/stamp.h"
#include "workspace/live/worker.h"

namespace hindsight::workspace::live {

/// Safe to share between threads. No member but `stop` waits for a search or reads a file.
class Project {
 public:
  /// Called on the project's own threads, never after `stop`.
  struct Listener {
    /// The rule files were checked again, or there is a new build to check them against.
    std::function<void()> rules_changed;
    /// Anything in the view may have changed. This one must leave asking for the view to another thread.
    std::function<void()> changed;
    /// It has looked for changes on disk, so this is the time to look at any other files of interest.
    std::function<void()> scanned;
  };

  /// With an empty `root` there is no app and no configuration, and it only checks the rule files that are open.
  Project(std::filesystem::path root, Scheduler& scheduler, Activity& activity, Listener listener);
  ~Project() { stop(); }

  /// Reads everything, and from then on looks for changes on disk about twice a second.
  void start();
  /// Looks for them now.
  void rescan();
  /// The editor's text for `hindsight.toml` or a rule file, or none once it is closed.
  void set_buffer(const std::filesystem::path& file, std::optional<Buffer> buffer);
  /// Assertions in files with these stems are searched first.
  void prefer(std::set<std::string> stems) { board_->prefer(std::move(stems)); }
  /// Verifies every dereference on a line of a `Location::file` too, until the file is forgotten.
  void add_line(const std::string& file, int line);
  void forget_lines(const std::string& file);
  void retry(const std::string& fingerprint) { board_->retry(fingerprint); }
  /// Cancels all work, and waits for the project's own threads.
  void stop();

  std::shared_ptr<const View> view() const;
  Statistics statistics() const { return board_->statistics(); }
  bool is_replanning() const { return board_->is_outdated(); }

 private:
  void watch(const std::stop_token& stopped);
  void scan();
  void configure();
  void load_rules();
  void load_build(const Configuration& configuration, const Stamp& stamp, const std::stop_token& superseded);
  void look_again();
  /// Needs `mutex_`.
  void start_plan();
  void plan(const std::shared_ptr<const Build>& build, const std::shared_ptr<const Rules>& rules, const Wishes& wishes,
            const std::stop_token& superseded);

  const std::filesystem::path root_;
  const Listener listener_;
  const std::shared_ptr<Board> board_;

  mutable std::mutex mutex_;
  Buffers rule_buffers_;
  std::optional<Buffer> configuration_buffer_;
  Wishes wishes_;
  std::shared_ptr<const Rules> rules_;
  std::shared_ptr<const std::vector<RuleFile>> rule_files_;
  std::shared_ptr<const Build> build_;
  std::shared_ptr<const Build> planned_build_;
  bool configured_ = false;
  bool replan_ = true;
  /// `rules_` were checked against `build_`.
  bool rules_loaded_ = false;
  bool loading_ = true;
  std::optional<Problem> configuration_problem_;
  std::optional<Problem> rules_problem_;
  std::set<std::string> disabled_rules_;
  std::optional<Problem> build_problem_;
  std::optional<Problem> plan_problem_;

  /// Guards the two stamps.
  std::mutex scan_mutex_;
  std::optional<Stamp> rules_stamp_;
  std::optional<Stamp> build_stamp_;
  /// Each of these belongs to one worker.
  RuleLoader rule_loader_;
  Planner planner_;

  Worker scanner_;
  Worker rule_reader_;
  Worker build_reader_;
  Worker plan_maker_;
  std::jthread watcher_;
};

}  // namespace hindsight::workspace::live
