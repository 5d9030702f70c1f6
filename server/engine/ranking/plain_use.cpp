#include "engine/ranking/plain_use.h"

#include <algorithm>
#include <ranges>
#include <set>

#include <fmt/format.h>

#include "engine/replay/run_facts.h"
#include "model/analysis/creation.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

class PlainUseJudge {
 public:
  PlainUseJudge(const model::System& system, const Witness& witness, const Adviser& adviser)
      : system_(system),
        model_(system.model()),
        witness_(witness),
        history_(witness.history),
        facts_(*witness.facts),
        adviser_(adviser),
        failing_(open_callbacks(history_, facts_.failing_thread)) {}

  std::optional<std::string> doubt() const {
    if (failing_.empty() || comes_late() || comes_twice() || races_with_null()) return std::nullopt;
    if (facts_.blame.kind == Blame::Kind::Unset && facts_.blame.field) {
      const model::Field& field = model_.fields[facts_.blame.field];
      if (comes_early(field)) return std::nullopt;
      if (const Point write = awaited_write(field); write.method) {
        return fmt::format("it fails in plain use, unless {} sets `{}` first; a rule on that order would settle it",
                           model::describe(model_, write.method), model::source_name(field));
      }
    }
    if (!facts_.last_guess.method || failing_.size() > 1) return std::nullopt;
    return fmt::format(
        "it fails in plain use, if a library gives a certain result to a test in {}; a rule on that call would settle "
        "it",
        model::describe(model_, facts_.last_guess.method));
  }

 private:
  auto positions() const { return std::views::iota(std::size_t{0}, history_.messages.size()); }
  bool fails_in(Advice advice) const {
    return std::ranges::any_of(failing_, [&](std::size_t position) { return adviser_.holds(advice, position); });
  }

  bool comes_late() const {
    return std::ranges::any_of(positions(), [&](std::size_t one) { return adviser_.holds(Advice::Teardown, one); });
  }

  /// As on a double tap.
  bool comes_twice() const {
    std::set<std::pair<std::string, std::string>> seen;
    return std::ranges::any_of(witness_.steps, [&](const Step& step) {
      return step.kind == logic::MessageKind::Callback && !step.filler && !seen.emplace(step.object, step.name).second;
    });
  }

  /// One callback writes the null and another uses it, and one of them can take any time.
  bool races_with_null() const {
    if (!facts_.null_written_after || !facts_.points[*facts_.null_written_after].method) return false;
    logic::History until_write{.messages = history_.messages};
    until_write.messages.resize(*facts_.null_written_after + 1);
    const std::vector<std::size_t> writing = open_callbacks(until_write, until_write.messages.back().thread);
    if (writing.empty() || writing.front() == failing_.front()) return false;
    return fails_in(Advice::Completion) || adviser_.holds(Advice::Completion, writing.front());
  }

  /// Android has a known reason to make the failing callback before the field is set.
  bool comes_early(const model::Field& field) const {
    const bool is_known = fails_in(Advice::Ordinary) || fails_in(Advice::Early) || fails_in(Advice::Completion);
    if (!is_known && failing_.size() == 1) return false;
    // A callback that sets the field in one case and uses it in another is given its cases in an order of the app's
    // own.
    const MethodId failing = facts_.points[failing_.back()].method;
    if (!fails_in(Advice::Early) && failing && writes_under(model_.procedures[failing].entry, field)) return false;
    for (const logic::ObjectId id : history_.objects.ids()) {
      const SiteId site = facts_.sites[id];
      if (!site) continue;
      // The work that would set it is still under way.
      if (adviser_.speaks_of(Advice::Completion, id) && !adviser_.speaks_of(Advice::Teardown, id) && sets(site, field))
        return true;
      if (!model_.hierarchy.is_subtype(model_.sites[site].type, field.owner) || !is_opened(id)) continue;
      if (fails_in(Advice::Early) || fails_in(Advice::Completion) || failing_.size() > 1) return true;
      // The framework makes a fragment anew, without the setters that its host called.
      if (model::is_inflation(model_, model_.sites[site].point.method) && !sets(site, field)) return true;
    }
    return false;
  }

  /// Only a screen has to be.
  bool is_opened(logic::ObjectId object) const {
    return !adviser_.speaks_of(Advice::Ordinary, object) || std::ranges::any_of(positions(), [&](std::size_t one) {
      return history_.messages[one].receiver == logic::Value(object) &&
             (adviser_.holds(Advice::Ordinary, one) || adviser_.holds(Advice::Early, one));
    });
  }

  bool writes_under(EntryId entry, const model::Field& field) const {
    const std::vector<bool>& methods = system_.nesting().methods_under(entry, false);
    return std::ranges::any_of(field.writes, [&](Point write) { return methods[write.method.index]; });
  }

  /// Some callback of the site's objects writes the field.
  bool sets(SiteId site, const model::Field& field) const {
    return std::ranges::any_of(model_.entries.ids(), [&](EntryId id) {
      const model::Entry& entry = model_.entries[id];
      return entry.kind == model::Entry::Kind::Callback && entry.receivers.sites != nullptr &&
             entry.receivers.sites->contains(site.index) && writes_under(id, field);
    });
  }

  /// A write that would have given the field a value.
  Point awaited_write(const model::Field& field) const {
    const auto found = std::ranges::find_if(field.writes, [&](Point one) { return !system_.may_store_null(one); });
    return found != field.writes.end() ? *found : Point();
  }

  const model::System& system_;
  const model::Model& model_;
  const Witness& witness_;
  const logic::History& history_;
  const RunFacts& facts_;
  const Adviser& adviser_;
  const std::vector<std::size_t> failing_;
};

}  // namespace

std::optional<std::string> doubt_plain_use(const model::System& system, const Witness& witness,
                                           const Adviser& adviser) {
  return PlainUseJudge(system, witness, adviser).doubt();
}

}  // namespace hindsight::engine
