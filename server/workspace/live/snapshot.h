#pragma once

// The immutable values that threads hand to each other. A change makes new ones, which share what did not change.

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "logic/rule.h"
#include "model/assertion.h"
#include "spec/load.h"
#include "workspace/configuration.h"
#include "workspace/loading.h"
#include "workspace/result.h"
#include "workspace/sources.h"

namespace hindsight::workspace::live {

using Seconds = std::chrono::duration<double>;

struct Basis;
struct Imprint;
class Ledger;

/// One build of the app.
struct Build {
  /// Of the contents of its files, and the settings by which they were read.
  std::uint64_t digest = 0;
  /// If there is no app, the framework alone.
  LoadedApp loaded;
  /// Both are null if there is no app.
  std::shared_ptr<const model::Model> model;
  std::shared_ptr<const Imprint> imprint;
  /// The names of the framework methods that the app calls.
  std::set<std::string> callins;
  /// The `Location::file` of each class of app code.
  std::set<std::string> files;
  std::shared_ptr<const SourceIndex> sources;
  /// How far the input can be checked.
  std::vector<std::string> warnings;
  /// When its files were last written.
  std::filesystem::file_time_type time;
};

/// The rules in force.
struct Rules {
  std::shared_ptr<const logic::Specification> specification;
  /// The `hash_meaning` of each, with the parts of its documentation that verdicts quote.
  Table<logic::RuleId, std::uint64_t> meanings;
  /// The same for the traits that bear on verdicts, each with the name of the first that has it.
  std::map<std::uint64_t, std::string> traits;
  /// A digest of the others, the usual rules and the advice, which only assess alarms. It covers their wording.
  std::uint64_t advice = 0;
  /// The names of the callins that they mention.
  std::set<std::string> callins;
  /// The meanings of the targets of the `ci null = ...` rules, which decide what nulls are to blame.
  std::set<std::uint64_t> null_sources;
};

/// A rule file as it is now, errors and all.
struct RuleFile {
  enum class Standing {
    InForce,
    Broken,  ///< It has errors, so an earlier version of its rules is in force, or else those that are free of errors.
    Unused,  ///< It is open in the editor, but the configuration does not lead to it.
  };
  spec::SourceFile source;
  std::vector<spec::Diagnostic> diagnostics;
  Standing standing = Standing::InForce;
  /// Of the editor's buffer, if the text came from there.
  std::optional<int> version;
};

/// Everything that a search needs.
struct Snapshot {
  std::shared_ptr<const Build> build;
  std::shared_ptr<const Rules> rules;
  std::shared_ptr<const model::System> system;
  std::shared_ptr<Ledger> ledger;
  std::vector<model::Assertion> assertions;
  Seconds timeout{};
  bool is_timed = false;
};

/// An invariant map, and the rules whose names it uses.
struct Map {
  std::shared_ptr<const engine::Proof> proof;
  std::shared_ptr<const Rules> rules;
};

/// One run of the engine, and what it ran against.
struct Search {
  struct Remade {
    std::mutex mutex;
    std::optional<Map> map;
  };

  Result result;
  Seconds budget{};
  /// The `Build::digest` of the build that `result` speaks of, to which it may have been moved.
  std::uint64_t build = 0;
  std::shared_ptr<const Rules> rules;
  /// What it depends on in the app. See `rebuild/basis.h`.
  std::shared_ptr<const Basis> basis;
  /// The one part that changes: see `maps.h`.
  std::unique_ptr<Remade> remade = std::make_unique<Remade>();
};

/// A verdict, which may have been carried through many changes since its search.
struct Finding {
  std::shared_ptr<const Search> search;
  /// The search's outcome, with today's names for the rules. Its proof still has the search's names.
  std::shared_ptr<const engine::Outcome> outcome;
  /// Grows whenever the outcome is replaced.
  std::uint64_t revision = 0;
};

struct Entry {
  enum class State { Running, Stale, Current };

  /// Points into the snapshot.
  const model::Assertion* assertion = nullptr;
  State state = State::Running;
  /// Absent only in the state `Running`.
  std::optional<Finding> finding;
};

struct Statistics {
  std::size_t assertions = 0;
  std::size_t pending = 0;

  // Running totals: searches started and verdicts that outlived a change, and the nodes of each.
  std::size_t verified = 0;
  std::size_t reused = 0;
  std::size_t nodes_computed = 0;
  std::size_t nodes_reused = 0;

  friend Statistics operator+(const Statistics& left, const Statistics& right) {
    return {left.assertions + right.assertions,
            left.pending + right.pending,
            left.verified + right.verified,
            left.reused + right.reused,
            left.nodes_computed + right.nodes_computed,
            left.nodes_reused + right.nodes_reused};
  }
};

/// Why a project cannot be verified as configured.
struct Problem {
  std::string message;
  /// In `hindsight.toml`, from 1; 0 if it lies in no one place.
  int line = 0;
  int column = 0;

  friend bool operator==(const Problem&, const Problem&) = default;
};

/// All that is known of a project at one moment.
struct View {
  /// With what was discovered filled in. Never null, nor are `rules` and `rule_files`.
  std::shared_ptr<const Configuration> configuration;
  std::shared_ptr<const Rules> rules;
  std::shared_ptr<const std::vector<RuleFile>> rule_files;
  /// The last one that could be read. Null until the first attempt is over.
  std::shared_ptr<const Build> build;
  bool loading = false;
  std::optional<Problem> problem;
  /// Of the configuration and the build.
  std::vector<std::string> warnings;
  /// The names of the rules that the configuration switches off.
  std::set<std::string> disabled_rules;

  /// What `entries` speak of. It may lag behind `build` and `rules`, and is null until there is an app.
  std::shared_ptr<const Snapshot> snapshot;
  std::vector<Entry> entries;
  Statistics statistics;
};

}  // namespace hindsight::workspace::live
