#pragma once

// What a piece of evidence has read of the app. It is listed once, by names that outlast a build, and can then be
// digested in any build: where the digest is the same, the evidence holds.

#include <mutex>
#include <optional>
#include <unordered_map>
#include <variant>
#include <vector>

#include "engine/search/footprint.h"
#include "logic/history.h"
#include "model/system.h"
#include "workspace/live/rebuild/digester.h"
#include "workspace/live/rebuild/imprint.h"

namespace hindsight::workspace::live {

struct Rules;

/// Of an invariant map: see `engine::Footprint`. It stays inductive while the model gives the same answers.
struct MapReads {
  std::vector<Digest> stepped;
  std::vector<Digest> written;
  std::vector<Digest> allocated;
  std::vector<Digest> handed_over;
  std::vector<Digest> sent;
  /// The meanings of the rules that it uses.
  std::vector<Digest> rules;
};

/// Code that goes the same way while it, and what it can call, stays the same.
struct CodeReads {
  std::vector<Digest> methods;
};

/// Of a history: which of its callbacks the app overrides, and the rules that are off for some of its objects.
struct HistoryReads {
  /// Keys of `Imprint::entries`, also of methods that the app does not have yet.
  std::vector<Digest> entries;
  /// Those of them that ran inside a call.
  std::vector<Digest> nested;
  std::vector<Digest> exemptions;
  /// The app's classes of which the run may have taken an object from the framework. Other code makes that possible.
  std::vector<std::string> foreign;
  /// If it is shown: a new lambda can give the name of one of its classes to another.
  std::vector<std::string> spelled;
};

using Reads = std::variant<MapReads, CodeReads, HistoryReads>;

/// Digests what is read of one system, each part once. Safe to share between threads.
class Ledger {
 public:
  /// All three must outlive it.
  Ledger(const model::System& system, const Rules& rules, const Imprint& imprint);

  MapReads list(const engine::Footprint& footprint, const std::vector<std::string>& rules);
  CodeReads list(const BitSet& methods) const;
  HistoryReads list(const logic::History& history, bool is_shown) const;

  Digest digest(const std::vector<Reads>& evidence);

 private:
  /// What the model says to one question, and the methods that have the effect in question.
  struct Answer {
    Digest digest = 0;
    std::vector<model::MethodId> doers;
  };
  using Answers = std::unordered_map<Digest, Answer>;
  /// How a method is started, and the methods that can start it.
  struct Start {
    Digest digest = 0;
    std::vector<model::MethodId> callers;
  };

  Digest of(const MapReads& map);
  Digest of(const CodeReads& code);
  Digest of(const HistoryReads& history);

  Answer answer_step(model::MethodId method);
  Answer answer_writes(model::FieldId field);
  Answer answer_allocation(model::SiteId site);
  Answer answer_hand_overs(model::SiteId site);
  Answer answer_senders(const logic::Shape* shape);
  Answer answer_rule(logic::RuleId rule);
  void add_callin(const model::Call& call, Answer& answer);
  template <class... Parts>
  void add_effect(model::Point point, Answer& answer, const Parts&... parts);

  Digest ways_to(const std::vector<model::MethodId>& doers);
  const Start& start_of(model::MethodId method);
  Digest callins_around(model::EntryId entry);
  Digest required_nests_in(model::CallId call);
  logic::RuleId rule_meaning(Digest meaning) const;
  const logic::Shape* shape_named(Digest name);

  const model::System& system_;
  const model::Model& model_;
  const Rules& rules_;
  const Imprint& imprint_;
  std::mutex mutex_;
  Digester digest_;
  Answers steps_, writes_, allocations_, hand_overs_, senders_, used_rules_;
  std::vector<std::optional<Start>> starts_;
  std::unordered_map<Digest, Digest> code_;
  std::unordered_map<const model::Nesting::Group*, Digest> callins_, nests_;
  std::unordered_map<Digest, const logic::Shape*> shapes_;
};

}  // namespace hindsight::workspace::live
