// Holds the verifier against a concrete interpreter, on random apps. See docs/evidence.md.

#include <algorithm>
#include <cstdio>
#include <map>
#include <mutex>
#include <numeric>
#include <thread>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "oracle/generator.h"
#include "oracle/listing.h"
#include "oracle/shrinking.h"
#include "oracle/trial.h"

namespace hindsight::oracle {
namespace {

struct Campaign {
  std::uint64_t first_seed = 1;
  std::size_t count = 1000;
  std::size_t turns = 2000;
  std::size_t jobs = 1;
  engine::Options options;
  /// Findings to print besides the faults.
  std::vector<std::string> shown;
  /// If there are any, seeds that have none of these features are skipped.
  std::vector<std::string> features;
  std::size_t most_reports = 3;
  bool stops_early = false;
  bool checks_mix = false;
};

struct Tally {
  std::size_t programs = 0;
  std::array<std::size_t, kFindingNames.size()> findings{};
  std::array<std::array<std::size_t, kFindingNames.size()>, kFeatureNames.size()> by_feature{};
  std::size_t closed = 0;
  std::map<int, std::size_t> open_by_depth;
  std::map<Finding, std::size_t> reports;

  std::size_t of(Finding finding) const { return findings.at(index_of(finding)); }
  std::size_t faults() const {
    return std::accumulate(findings.begin(), findings.begin() + index_of(Finding::Unknown), std::size_t{0});
  }
  std::size_t assertions() const { return std::accumulate(findings.begin(), findings.end(), std::size_t{0}); }

  /// A verifier that said one thing of everything would have no fault either.
  bool has_telling_mix() const {
    const std::size_t alarms = of(Finding::ReplayedAlarm) + of(Finding::UnreplayedAlarm);
    return std::min(of(Finding::Refuted), alarms) * 6 >= assertions() && of(Finding::Unknown) * 100 < 6 * assertions();
  }
};

/// The apps are too small to have many commonplace messages, so in every other one all messages count as such. The
/// same goes for widespread effects.
engine::Options options_for(const Campaign& campaign, std::uint64_t seed) {
  engine::Options options = campaign.options;
  if (seed % 2 == 0) options.commonplace = 1;
  if (seed / 2 % 2 == 0) options.widespread = 1;
  return options;
}

void report(const Campaign& campaign, std::uint64_t seed, Finding finding) {
  static constexpr std::array kFailureNames{"null dereference", "assertion", "call throws"};
  std::optional<Judgement> last;
  const auto has_finding = [&](const Sample& sample) {
    const Trial trial = run_trial(sample, options_for(campaign, seed), campaign.turns);
    const auto found = std::ranges::find(trial.judgements, finding, &Judgement::finding);
    if (found != trial.judgements.end()) last = *found;
    return found != trial.judgements.end();
  };
  const Sample sample = generate(seed);
  has_finding(sample);
  fmt::print("{}", listing(shrink(sample, has_finding)));
  fmt::print("line {}, {}: {}\n\n", last->failure.line, kFailureNames.at(index_of(last->failure.kind)), last->detail);
  std::fflush(stdout);
}

bool is_wanted(const Campaign& campaign, std::uint64_t seed) {
  return campaign.features.empty() || std::ranges::any_of(campaign.features, [&](const std::string& name) {
           return features_of(seed).has(
               static_cast<Feature>(std::ranges::find(kFeatureNames, name) - kFeatureNames.begin()));
         });
}

void record(const Campaign& campaign, std::uint64_t seed, const Trial& trial, Tally& tally) {
  ++(trial.exploration.closed ? tally.closed : tally.open_by_depth[trial.exploration.depth]);
  const Features features = features_of(seed);
  std::set<Finding> findings;
  for (const Judgement& judgement : trial.judgements) {
    ++tally.findings.at(index_of(judgement.finding));
    for (std::size_t i = 0; i < kFeatureNames.size(); ++i) {
      if (features.has(static_cast<Feature>(i))) ++tally.by_feature.at(i).at(index_of(judgement.finding));
    }
    findings.insert(judgement.finding);
  }
  for (const Finding finding : findings) {
    const bool is_shown =
        is_fault(finding) || std::ranges::count(campaign.shown, kFindingNames.at(index_of(finding))) > 0;
    if (!is_shown) continue;
    fmt::print("== {} with --seed {} --count 1\n", kFindingNames.at(index_of(finding)), seed);
    std::fflush(stdout);
    if (tally.reports[finding]++ < campaign.most_reports) report(campaign, seed, finding);
  }
}

Tally run_campaign(const Campaign& campaign) {
  const auto examine = campaign.stops_early ? look_for_false_proof : run_trial;
  Tally tally;
  std::uint64_t next_seed = campaign.first_seed;
  std::mutex mutex;
  const auto work = [&] {
    std::unique_lock lock(mutex);
    while (tally.programs < campaign.count && !(campaign.stops_early && tally.of(Finding::FalseProof) > 0)) {
      const std::uint64_t seed = next_seed++;
      if (!is_wanted(campaign, seed)) continue;
      ++tally.programs;
      lock.unlock();
      const Trial trial = examine(generate(seed), options_for(campaign, seed), campaign.turns);
      lock.lock();
      record(campaign, seed, trial, tally);
    }
  };
  std::vector<std::jthread> workers;
  for (std::size_t i = 0; i < campaign.jobs; ++i) workers.emplace_back(work);
  workers.clear();
  return tally;
}

void print_tally(const Tally& tally) {
  fmt::print("{} programs, {} assertions\n{:36}", tally.programs, tally.assertions(), "");
  for (const char* feature : kFeatureNames) fmt::print("{:>14}", feature);
  fmt::print("\n");
  for (std::size_t i = 0; i < kFindingNames.size(); ++i) {
    const double share = 100.0 * tally.findings.at(i) / std::max<std::size_t>(tally.assertions(), 1);
    fmt::print("  {:18}{:8} {:6.2f}%", kFindingNames.at(i), tally.findings.at(i), share);
    for (const auto& findings : tally.by_feature) fmt::print("{:14}", findings.at(i));
    fmt::print("\n");
  }
  fmt::print("explored to a fixed point: {}\nthe others, by turns explored in full:", tally.closed);
  for (const auto& [depth, programs] : tally.open_by_depth) fmt::print(" {}:{}", depth, programs);
  fmt::print("\n");
}

}  // namespace
}  // namespace hindsight::oracle

int main(int argc, char** argv) {
  namespace oracle = hindsight::oracle;
  oracle::Campaign campaign;
  double budget = 1;
  CLI::App command("Checks the verifier's verdicts on random apps against a concrete interpreter.");
  command.add_option("--seed", campaign.first_seed, "The seed of the first program; the next has the next");
  command.add_option("--count", campaign.count, "How many programs");
  command.add_option("--turns", campaign.turns, "How many turns the interpreter may try on each program");
  command.add_option("--jobs", campaign.jobs, "How many programs at once")->check(CLI::Range(1, 256));
  command.add_option("--budget", budget, "The work for each assertion, where that of `hindsight verify` is 10");
  command.add_flag("--certify", campaign.options.certify, "Each refutation must also be certified");
  command.add_flag_callback(
      "--smt", [&] { campaign.options.entailment = hindsight::engine::Entailment::Smt; }, "Decide entailment by Z3");
  command.add_option("--show", campaign.shown, "Shrink and print programs with this finding too")
      ->check(CLI::IsMember(oracle::kFindingNames));
  command.add_option("--with", campaign.features, "Only programs that have this feature")
      ->check(CLI::IsMember(oracle::kFeatureNames));
  command.add_option("--reports", campaign.most_reports, "How many programs to shrink and print for each finding");
  command.add_flag("--first-false-proof", campaign.stops_early, "Look for nothing else, and stop there");
  command.add_flag("--check-mix", campaign.checks_mix, "Require a sixth refuted, a sixth alarms and under 6% unknown");
  CLI11_PARSE(command, argc, argv);
  campaign.options.budget = std::chrono::duration<double>(budget);
  campaign.options.is_timed = false;

  const oracle::Tally tally = oracle::run_campaign(campaign);
  oracle::print_tally(tally);
  const bool is_telling = !campaign.checks_mix || tally.has_telling_mix();
  if (!is_telling) fmt::print("The mix of verdicts misses its target.\n");
  return tally.faults() == 0 && is_telling ? 0 : 1;
}
