#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "workspace/live/activity.h"
#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

class Reuse;

/// One project's assertions: which have verdicts, and which to search next. Safe to share between threads.
///
/// A search that a change has superseded is cancelled, and what it returns is dropped. Its assertion keeps the verdict
/// from before, marked as stale.
class Board {
 public:
  struct Task {
    std::shared_ptr<const Snapshot> snapshot;
    const model::Assertion* assertion = nullptr;
    Seconds budget{};
    /// Also tells this task from every other.
    std::stop_token cancellation;
  };

  /// `changed` is called, on any thread, when there may be new results or new tasks. It must not call the board.
  Board(Activity& activity, std::function<void()> changed) : activity_(activity), changed_(std::move(changed)) {}

  /// Announces what the next snapshot will hold. Unless it means what the present one does, searching stops till then.
  void expect(std::shared_ptr<const Build> build, std::shared_ptr<const Rules> rules);
  /// Keeps each verdict that still stands, and queues the other assertions.
  void install(const std::shared_ptr<const Snapshot>& snapshot);
  /// Assertions in files with these stems go first.
  void prefer(std::set<std::string> stems);
  /// Queues a search with a larger budget than the last, if that ran out of time.
  void retry(const std::string& fingerprint);
  /// Cancels everything. `changed` is never called after this.
  void close();

  /// The most urgent task, which must be given back to `finish` unless it is cancelled.
  std::optional<Task> take();
  void finish(const Task& task, Result result, std::shared_ptr<const Basis> basis = nullptr);

  /// Fills in the snapshot, the entries and the statistics.
  void describe(View& view) const;
  Statistics statistics() const;
  /// Its snapshot is out of date, so every verdict counts as stale until the next is installed.
  bool is_outdated() const;

 private:
  struct Slot {
    Entry entry;
    std::string stem;
    /// Of the next search.
    Seconds budget{};
    std::optional<std::stop_source> running;
    /// The search before that of its finding, which an undo makes current again.
    std::shared_ptr<const Search> earlier;
    /// How many changes of the rules ago `earlier` gave way.
    int earlier_age = 0;

    bool is_pending() const { return entry.state != Entry::State::Current; }
    void remember(std::shared_ptr<const Search> replaced) {
      earlier = std::move(replaced);
      earlier_age = 0;
    }
  };

  static Slot successor(const Slot* before, const model::Assertion& assertion, const Snapshot& snapshot, Reuse& reuse);
  static void age(Slot& slot);
  bool is_active() const;
  Statistics count() const;
  void make_room();
  void announce(std::unique_lock<std::mutex> lock);

  Activity& activity_;
  const std::function<void()> changed_;

  /// Held throughout by whatever changes a slot, so that `mutex_` need not be held while verdicts are carried over.
  std::mutex transition_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Build> expected_build_;
  std::shared_ptr<const Rules> expected_rules_;
  std::shared_ptr<const Snapshot> snapshot_;
  std::vector<Slot> slots_;
  std::set<std::string> preferred_;
  Activity::Token busy_;
  Statistics totals_;
  std::uint64_t revision_ = 0;
};

}  // namespace hindsight::workspace::live
