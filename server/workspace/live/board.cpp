#include "workspace/live/board.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "workspace/live/reuse.h"
#include "workspace/live/rules.h"
#include "workspace/schedule.h"

namespace hindsight::workspace::live {
namespace {

constexpr double kRetryFactor = 6;
/// An earlier search keeps its map and its rules in memory, and an undo seldom goes back further.
constexpr int kUndoableChanges = 20;

bool is_equivalent(const Snapshot& snapshot, const std::shared_ptr<const Build>& build, const Rules& rules) {
  return snapshot.build == build && mean_the_same(*snapshot.rules, rules);
}

/// For each assertion of `after`, the index of the one in `before` that it takes over from.
std::vector<std::optional<std::size_t>> find_predecessors(const Snapshot& before, const Snapshot& after) {
  std::unordered_map<std::uint64_t, std::size_t> by_question;
  std::unordered_map<std::string_view, std::size_t> by_fingerprint;
  for (std::size_t index = 0; index < before.assertions.size(); ++index) {
    if (before.build == after.build) by_question[question_of(before.assertions[index], *before.rules)] = index;
    by_fingerprint[before.assertions[index].fingerprint] = index;
  }
  std::vector<std::optional<std::size_t>> predecessors;
  for (const model::Assertion& assertion : after.assertions) {
    auto& predecessor = predecessors.emplace_back();
    if (const auto same = by_question.find(question_of(assertion, *after.rules)); same != by_question.end()) {
      predecessor = same->second;
      by_question.erase(same);
    } else if (const auto alike = by_fingerprint.find(assertion.fingerprint); alike != by_fingerprint.end()) {
      predecessor = alike->second;
    }
  }
  return predecessors;
}

void cancel(std::optional<std::stop_source>& running) {
  if (running) std::exchange(running, std::nullopt)->request_stop();
}

}  // namespace

void Board::expect(std::shared_ptr<const Build> build, std::shared_ptr<const Rules> rules) {
  const std::scoped_lock lock(mutex_);
  expected_build_ = std::move(build);
  expected_rules_ = std::move(rules);
  if (is_active()) return;
  for (Slot& slot : slots_) cancel(slot.running);
  busy_.reset();
}

void Board::install(const std::shared_ptr<const Snapshot>& snapshot) {
  const std::scoped_lock transition(transition_);
  std::vector<std::optional<std::size_t>> predecessors(snapshot->assertions.size());
  if (snapshot_) predecessors = find_predecessors(*snapshot_, *snapshot);
  const bool rules_differ = snapshot_ && !mean_the_same(*snapshot_->rules, *snapshot->rules);
  Reuse reuse(*snapshot);
  std::vector<Slot> slots;
  for (std::size_t index = 0; index < predecessors.size(); ++index) {
    const Slot* before = predecessors[index] ? &slots_[*predecessors[index]] : nullptr;
    slots.push_back(successor(before, snapshot->assertions[index], *snapshot, reuse));
    if (rules_differ) age(slots.back());
  }

  std::unique_lock lock(mutex_);
  const bool searches_go_on = snapshot_ && is_equivalent(*snapshot_, snapshot->build, *snapshot->rules) &&
                              snapshot_->timeout == snapshot->timeout;
  for (std::size_t index = 0; index < slots.size(); ++index) {
    if (!predecessors[index]) continue;
    Slot& slot = slots[index];
    Slot& before = slots_[*predecessors[index]];
    if (searches_go_on && before.is_pending()) {
      slot.entry.state = before.entry.state;
      slot.budget = before.budget;
      slot.running = std::exchange(before.running, std::nullopt);
    } else if (slot.entry.state == Entry::State::Current) {
      ++totals_.reused;
      totals_.nodes_reused += slot.entry.finding->outcome->nodes;
    }
    if (auto& finding = slot.entry.finding) {
      finding->revision =
          finding->outcome == before.entry.finding->outcome ? before.entry.finding->revision : ++revision_;
    }
  }
  for (Slot& slot : slots_) cancel(slot.running);
  slots_.swap(slots);
  const auto replaced = std::exchange(snapshot_, snapshot);
  if (searches_go_on && slots_.size() > slots.size()) make_room();
  announce(std::move(lock));
}

Board::Slot Board::successor(const Slot* before, const model::Assertion& assertion, const Snapshot& snapshot,
                             Reuse& reuse) {
  Slot slot{.entry = {.assertion = &assertion},
            .stem = std::filesystem::path(assertion.location.file).stem().string(),
            .budget = std::min(kFirstBudget, snapshot.timeout)};
  if (before == nullptr || !before->entry.finding) return slot;
  const std::shared_ptr<const Search>& latest = before->entry.finding->search;
  auto kept = reuse.carry_over(latest, assertion);
  if (before->earlier && before->earlier->build == snapshot.build->digest) {
    slot.earlier = before->earlier;
    slot.earlier_age = before->earlier_age;
  }
  if (!kept && slot.earlier) {
    kept = reuse.carry_over(slot.earlier, assertion);
    if (kept) slot.remember(latest);
  }
  slot.entry.state = kept ? Entry::State::Current : Entry::State::Stale;
  slot.entry.finding = kept ? kept : before->entry.finding;
  return slot;
}

void Board::age(Slot& slot) {
  if (slot.earlier && ++slot.earlier_age > kUndoableChanges) slot.earlier = nullptr;
}

/// A line that the user has just asked about should not wait for a long search to end.
void Board::make_room() {
  const auto is_long = [](const Slot& slot) { return slot.running && slot.budget > kFirstBudget; };
  if (const auto slot = std::ranges::find_if(slots_, is_long); slot != slots_.end()) cancel(slot->running);
}

void Board::prefer(std::set<std::string> stems) {
  const std::scoped_lock lock(mutex_);
  preferred_ = std::move(stems);
}

void Board::retry(const std::string& fingerprint) {
  const std::scoped_lock transition(transition_);
  std::unique_lock lock(mutex_);
  const auto slot = std::ranges::find_if(slots_, [&](const Slot& candidate) {
    const Entry& entry = candidate.entry;
    return entry.assertion->fingerprint == fingerprint && entry.state == Entry::State::Current &&
           entry.finding->outcome->out_of_budget;
  });
  if (slot == slots_.end()) return;
  slot->entry.state = Entry::State::Stale;
  slot->budget = std::min(slot->entry.finding->search->budget * kRetryFactor, kLongestTimeout);
  announce(std::move(lock));
}

void Board::close() {
  const std::scoped_lock transition(transition_, mutex_);
  for (Slot& slot : slots_) cancel(slot.running);
  slots_.clear();
  busy_.reset();
}

std::optional<Board::Task> Board::take() {
  const std::scoped_lock lock(transition_, mutex_);
  if (!is_active()) return std::nullopt;
  const auto rank = [&](const Slot& slot) {
    const bool was_asked_for = slot.budget > snapshot_->timeout;
    const double last_time = slot.entry.finding ? slot.entry.finding->search->result.milliseconds : 0;
    const bool is_visible = preferred_.contains(slot.stem);
    // A large app has hundreds that ran out before, and each is likely to again.
    const bool can_wait =
        !was_asked_for && !is_visible && slot.entry.finding && slot.entry.finding->outcome->out_of_budget;
    return std::tuple(can_wait, !was_asked_for && slot.budget > kFirstBudget, !is_visible, last_time);
  };
  Slot* next = nullptr;
  for (Slot& slot : slots_) {
    if (slot.is_pending() && !slot.running && (next == nullptr || rank(slot) < rank(*next))) next = &slot;
  }
  if (next == nullptr) return std::nullopt;
  // A short first search is for the sake of those that wait.
  const auto waits = [&](const Slot& slot) { return &slot != next && slot.is_pending() && !slot.running; };
  if (std::ranges::none_of(slots_, waits)) next->budget = std::max(next->budget, snapshot_->timeout);
  ++totals_.verified;
  return Task{snapshot_, next->entry.assertion, next->budget, next->running.emplace().get_token()};
}

void Board::finish(const Task& task, Result result, std::shared_ptr<const Basis> basis) {
  const auto search = std::make_shared<const Search>(
      Search{std::move(result), task.budget, task.snapshot->build->digest, task.snapshot->rules, std::move(basis)});

  const std::scoped_lock transition(transition_);
  std::unique_lock lock(mutex_);
  const auto slot = std::ranges::find_if(slots_, [&](const Slot& candidate) {
    return candidate.running && candidate.running->get_token() == task.cancellation;
  });
  if (slot == slots_.end()) return;
  slot->running.reset();
  const engine::Outcome& outcome = search->result.outcome;
  totals_.nodes_computed += outcome.nodes;
  if (outcome.verdict == engine::Verdict::Unknown && outcome.out_of_budget && task.budget < snapshot_->timeout) {
    slot->budget = snapshot_->timeout;
  } else if (auto finding = task.snapshot == snapshot_ ? Finding{search, {search, &outcome}}
                                                       : Reuse(*snapshot_).carry_over(search, *slot->entry.assertion)) {
    finding->revision = ++revision_;
    if (slot->entry.finding && slot->entry.finding->search->build == search->build)
      slot->remember(slot->entry.finding->search);
    slot->entry.finding = std::move(finding);
    slot->entry.state = Entry::State::Current;
  }
  announce(std::move(lock));
}

void Board::describe(View& view) const {
  const std::scoped_lock lock(mutex_);
  view.snapshot = snapshot_;
  view.statistics = count();
  const bool outdated = !is_active() || view.loading || view.problem;
  for (const Slot& slot : slots_) {
    Entry& entry = view.entries.emplace_back(slot.entry);
    if (outdated && entry.finding) entry.state = Entry::State::Stale;
  }
}

Statistics Board::statistics() const {
  const std::scoped_lock lock(mutex_);
  return count();
}

bool Board::is_outdated() const {
  const std::scoped_lock lock(mutex_);
  return snapshot_ && !is_active();
}

Statistics Board::count() const {
  const auto pending = std::ranges::count_if(slots_, &Slot::is_pending);
  return totals_ + Statistics{.assertions = slots_.size(), .pending = static_cast<std::size_t>(pending)};
}

bool Board::is_active() const {
  return snapshot_ && expected_rules_ && is_equivalent(*snapshot_, expected_build_, *expected_rules_);
}

void Board::announce(std::unique_lock<std::mutex> lock) {
  // The old token goes only after the listener has started its own work.
  const Activity::Token previous = std::exchange(busy_, nullptr);
  if (is_active() && count().pending > 0) busy_ = activity_.begin();
  lock.unlock();
  changed_();
}

}  // namespace hindsight::workspace::live
