// Edits the oracle's random apps, and holds each verdict that outlives an edit against a search from scratch.

#include <algorithm>
#include <cstdlib>
#include <string>

#include <doctest/doctest.h>

#include "oracle/generator.h"
#include "oracle/listing.h"
#include "oracle/lowering.h"
#include "spec/conventions.h"
#include "workspace/live/rebuild/basis.h"
#include "workspace/live/rebuild/imprint.h"
#include "workspace/live/rebuild/ledger.h"
#include "workspace/live/reuse.h"
#include "workspace/live/rules.h"

namespace hindsight::workspace::live {
namespace {

using engine::Verdict;

constexpr Seconds kBudget{0.05};
constexpr int kEditsOfEachApp = 12;

std::uint64_t count_of_apps() {
  const char* wanted = std::getenv("HINDSIGHT_APPS");
  return wanted != nullptr ? std::stoull(wanted) : 150;
}

void list_blocks(oracle::Block& block, std::vector<oracle::Block*>& blocks) {
  if (!block.empty()) blocks.push_back(&block);
  for (oracle::Statement& statement : block) {
    list_blocks(statement.body, blocks);
    list_blocks(statement.otherwise, blocks);
  }
}

/// Each block that has a statement.
std::vector<oracle::Block*> blocks_of(oracle::Sample& sample) {
  std::vector<oracle::Block*> blocks;
  for (auto& methods : sample.code) {
    for (oracle::Block& body : methods) list_blocks(body, blocks);
  }
  return blocks;
}

void move_lines(oracle::Sample& sample, int distance) {
  for (oracle::Block* block : blocks_of(sample)) {
    for (oracle::Statement& statement : *block) statement.line += distance;
  }
}

/// Removes a statement, swaps two, or takes one method from another app.
oracle::Sample edited(oracle::Sample sample, oracle::Sample donor, oracle::Random& random) {
  oracle::Block& block = *random.among(blocks_of(sample));
  const int position = random.below(block.size());
  if (random.percent(30)) {
    block.erase(block.begin() + position);
  } else if (random.percent(15)) {
    std::swap(block[position], block.back());
  } else {
    move_lines(donor, 10'000);
    for (bool differs = false; !differs;) {
      const int owner = random.below(sample.code.size());
      const int method = random.below(sample.code[owner].size());
      differs = !sample.code[owner][method].empty() || !donor.code[owner][method].empty();
      sample.code[owner][method] = donor.code[owner][method];
    }
  }
  return sample;
}

/// Asks about every dereference.
Snapshot snapshot_of(oracle::Sample sample, std::uint64_t digest) {
  Build build{
      .digest = digest,
      .model = model::build_model(oracle::lower_app(sample), {{{oracle::kAppPackage}}}, spec::platform_conventions())};
  build.imprint = std::make_shared<const Imprint>(*build.model, 0);
  Snapshot snapshot{std::make_shared<const Build>(build), make_rules(oracle::lower_rules(sample))};
  snapshot.system = model::build_system(build.model, snapshot.rules->specification);
  snapshot.ledger = std::make_shared<Ledger>(*snapshot.system, *snapshot.rules, *build.imprint);
  snapshot.assertions = model::find_assertions(*snapshot.system, {});
  for (const oracle::Block* block : blocks_of(sample)) {
    for (const oracle::Statement& statement : *block) {
      if (!statement.probed) continue;
      const auto found = model::find_assertions(*snapshot.system, {.at = {{oracle::kSourceFile, statement.line}}});
      snapshot.assertions.insert(snapshot.assertions.end(), found.begin(), found.end());
    }
  }
  return snapshot;
}

std::shared_ptr<const Search> search_in(const Snapshot& snapshot, const model::Assertion& assertion) {
  Result result = verify_assertion(snapshot.system, assertion, {.budget = kBudget, .keep_proof = true});
  auto basis = basis_of(result, snapshot);
  return std::make_shared<const Search>(
      Search{std::move(result), kBudget, snapshot.build->digest, snapshot.rules, std::move(basis)});
}

std::vector<std::shared_ptr<const Search>> search_all(const Snapshot& snapshot) {
  std::vector<std::shared_ptr<const Search>> searches;
  for (const model::Assertion& assertion : snapshot.assertions) searches.push_back(search_in(snapshot, assertion));
  return searches;
}

struct Tally {
  int proofs = 0;
  int alarms = 0;
};

/// Searches that end without evidence may differ by the order of the code, so only evidence is compared.
void compare_with_scratch(const engine::Outcome& kept, const engine::Outcome& scratch) {
  if (kept.verdict == Verdict::Refuted) {
    CHECK(scratch.verdict != Verdict::Alarm);
    CHECK_FALSE((kept.reaching && scratch.unreachable));
    CHECK_FALSE((kept.unreachable && scratch.reaching));
  } else if (kept.replayed) {
    CHECK(scratch.verdict != Verdict::Refuted);
  }
}

void check_edit(const Snapshot& before, const std::vector<std::shared_ptr<const Search>>& searches,
                const Snapshot& after, Tally& tally) {
  Reuse reuse(after);
  for (const model::Assertion& assertion : after.assertions) {
    for (const auto& search : searches) {
      const auto kept = reuse.carry_over(search, assertion);
      if (!kept) continue;
      CAPTURE(assertion.location.line);
      compare_with_scratch(*kept->outcome, search_in(after, assertion)->result.outcome);
      if (before.build->imprint->whole != after.build->imprint->whole) {
        ++(kept->outcome->verdict == Verdict::Refuted ? tally.proofs : tally.alarms);
      }
      break;
    }
  }
}

void check_edits_of_app(std::uint64_t seed, Tally& tally) {
  oracle::Sample sample = oracle::generate(seed);
  if (blocks_of(sample).empty()) return;
  const Snapshot original = snapshot_of(sample, 0);
  const auto searches = search_all(original);
  oracle::Random random(seed);
  for (int edit = 0; edit < kEditsOfEachApp; ++edit) {
    CAPTURE(seed);
    const oracle::Sample other = edited(sample, oracle::generate(random.below(1'000'000)), random);
    INFO(oracle::listing(sample) << "and, edited:\n" << oracle::listing(other));
    const Snapshot changed = snapshot_of(other, 1);
    check_edit(original, searches, changed, tally);
    check_edit(changed, search_all(changed), original, tally);
  }
}

TEST_CASE("a verdict that outlives an edit is that of a search from scratch") {
  Tally tally;
  for (std::uint64_t seed = 1; seed <= count_of_apps(); ++seed) check_edits_of_app(seed, tally);
  MESSAGE("kept across a change of code: " << tally.proofs << " proofs and " << tally.alarms << " alarms");
  CHECK(tally.proofs > 100);
  CHECK(tally.alarms > 100);
}

TEST_CASE("an alarm goes with the code that let the framework make its objects, or nest its callbacks") {
  Tally tally;
  for (const std::uint64_t seed : {228, 366, 936}) check_edits_of_app(seed, tally);
  CHECK(tally.alarms > 0);
}

TEST_CASE("every verdict outlives a move of lines, and its witness moves along") {
  constexpr int kDistance = 7;
  int moved_steps = 0;
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    CAPTURE(seed);
    oracle::Sample sample = oracle::generate(seed);
    const Snapshot before = snapshot_of(sample, 0);
    move_lines(sample, kDistance);
    const Snapshot after = snapshot_of(sample, 1);
    REQUIRE(before.assertions.size() == after.assertions.size());
    for (std::size_t index = 0; index < before.assertions.size(); ++index) {
      const auto search = search_in(before, before.assertions[index]);
      const auto kept = Reuse(after).carry_over(search, after.assertions[index]);
      REQUIRE(kept);
      if (kept->outcome->verdict != Verdict::Alarm) continue;
      const int failing_line = kept->outcome->witness.steps.back().actions.back().location.line;
      CHECK(failing_line == before.assertions[index].location.line + kDistance);
      ++moved_steps;
    }
  }
  CHECK(moved_steps > 0);
}

}  // namespace
}  // namespace hindsight::workspace::live
