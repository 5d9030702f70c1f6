#include "workspace/live/board.h"

#include <doctest/doctest.h>

#include "workspace/live/rules.h"
#include "workspace/schedule.h"

namespace hindsight::workspace::live {
namespace {

/// A board whose searches the test plays itself.
struct BoardFixture {
  BoardFixture() { install("onStart"); }

  /// Two assertions, under one rule that forbids `callback`.
  void install(const std::string& callback, const std::string& rule_name = "rule") {
    logic::Specification rules;
    rules.add({.name = rule_name, .target = {.method = callback}, .formula = {logic::AnyOf{}}});
    Snapshot snapshot{.build = build, .rules = make_rules(rules), .timeout = Seconds(10)};
    for (const std::string name : {"First", "Second"}) {
      snapshot.assertions.push_back(
          {.location = {.file = "demo/" + name + ".java"}, .subject = name, .fingerprint = name});
    }
    board.expect(build, snapshot.rules);
    board.install(std::make_shared<const Snapshot>(snapshot));
  }

  void refute(const Board::Task& task) {
    board.finish(task, {*task.assertion, {.verdict = engine::Verdict::Refuted, .rules = {"rule"}}});
  }
  void time_out(const Board::Task& task) { board.finish(task, {*task.assertion, {.out_of_budget = true}}); }

  Entry first() const {
    View view;
    board.describe(view);
    return view.entries.front();
  }

  std::shared_ptr<const Build> build = std::make_shared<const Build>();
  Activity activity;
  Board board{activity, [] {}};
};

TEST_CASE_FIXTURE(BoardFixture, "visible files go first") {
  board.prefer({"Second"});
  CHECK(board.take()->assertion->subject == "Second");
  CHECK(board.take()->assertion->subject == "First");
  CHECK_FALSE(board.take());
}

TEST_CASE_FIXTURE(BoardFixture, "every assertion gets a small budget before a visible one gets a large one") {
  board.prefer({"First"});
  time_out(*board.take());
  CHECK(first().state == Entry::State::Running);
  const auto small = *board.take();
  CHECK(small.assertion->subject == "Second");
  CHECK(small.budget.count() == kFirstBudget.count());
  const auto large = *board.take();
  CHECK(large.budget.count() == 10);

  time_out(large);
  CHECK(first().state == Entry::State::Current);
  CHECK_FALSE(activity.is_idle());
  refute(small);
  CHECK(activity.is_idle());
}

TEST_CASE_FIXTURE(BoardFixture, "a proof that an edit has undone goes before an assertion that ran out last time") {
  const auto give_up = [&](const Board::Task& task) {
    board.finish(task, {*task.assertion, {.rules = {"rule"}, .out_of_budget = true}});
  };
  give_up(*board.take());
  refute(*board.take());
  give_up(*board.take());
  install("onStop");
  const auto small = *board.take();
  CHECK(small.assertion->subject == "Second");
  give_up(small);
  CHECK(board.take()->assertion->subject == "Second");
  CHECK(board.take()->assertion->subject == "First");
}

TEST_CASE_FIXTURE(BoardFixture, "a superseded search is cancelled, and its verdict dropped") {
  const auto task = *board.take();
  install("onStop");
  CHECK(task.cancellation.stop_requested());
  refute(task);
  CHECK(first().state == Entry::State::Running);
}

TEST_CASE_FIXTURE(BoardFixture, "a search goes on through a rename, and its verdict has the new name") {
  const auto task = *board.take();
  install("onStart", "renamed");
  CHECK_FALSE(task.cancellation.stop_requested());
  refute(task);
  REQUIRE(first().state == Entry::State::Current);
  CHECK(first().finding->outcome->rules.at(0) == "renamed");
  CHECK(board.statistics().verified == 1);
}

TEST_CASE_FIXTURE(BoardFixture, "undoing an edit brings a stale verdict back without a search") {
  refute(*board.take());
  install("onStop");
  CHECK(first().state == Entry::State::Stale);
  install("onStart");
  CHECK(first().state == Entry::State::Current);
  CHECK(board.statistics().verified == 1);
}

}  // namespace
}  // namespace hindsight::workspace::live
