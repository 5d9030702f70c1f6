#include "engine/ranking/reproduction.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/replay/run_facts.h"
#include "logic/documentation.h"
#include "logic/printing.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

// Work that outlives its screen is the crash that users meet most, since it takes no luck: only a slow answer.
constexpr int kEffortOfInstruction = 2;
constexpr int kEffortWithoutLateWork = 10;
constexpr int kEffortOfCallbackWithoutRule = 3;

class Reproducer {
 public:
  Reproducer(const model::Model& model, const Witness& witness, const Adviser& adviser)
      : model_(model), witness_(witness), history_(witness.history), facts_(*witness.facts), adviser_(adviser) {}

  Reproduction run() && {
    const std::vector<std::size_t> failing = open_callbacks(history_, facts_.failing_thread);
    bool has_late_work = false;
    int effort = 0;
    for (const Step& step : witness_.steps) {
      if (step.kind != logic::MessageKind::Callback || step.depth > 0) continue;
      const bool fails = std::ranges::count(failing, step.position) > 0;
      if (step.thread == 0 || fails) tell(step, fails);
      if (!fails) continue;
      has_late_work = !torn_down_.empty() && adviser_.holds(Advice::Completion, step.position) &&
                      !adviser_.holds(Advice::Ordinary, step.position);
      effort += step.rules.empty() ? kEffortOfCallbackWithoutRule : 0;
    }
    for (std::string& sentence : sentences_) sentence += '.';
    effort += kEffortOfInstruction * static_cast<int>(sentences_.size()) + (has_late_work ? 0 : kEffortWithoutLateWork);
    return {std::move(sentences_), effort};
  }

 private:
  void tell(const Step& step, bool fails) {
    const auto early = adviser_.find(Advice::Early, step.position);
    if (early && fails && facts_.blame.kind == Blame::Kind::Unset) add(words(*early, "Step"));
    if (const auto teardown = adviser_.find(Advice::Teardown, step.position)) {
      tell_teardown(step, words(*teardown, "Step"));
    } else if (const auto ordinary = adviser_.find(Advice::Ordinary, step.position)) {
      // A screen that the app did not make is only there as a host.
      if (!facts_.sites[std::get<logic::ObjectId>(*history_.messages[step.position].receiver)]) return;
      const std::string comeback = words(*ordinary, "Comeback");
      add(!comeback.empty() && torn_down_.erase(step.object) > 0 ? comeback : words(*ordinary, "Step"));
    } else if (const auto completion = adviser_.find(Advice::Completion, step.position)) {
      // Work that leads to more work is one wait, as far as a person can tell.
      if (fails || !is_leaving_) tell_completion(words(*completion, "Step"));
    } else if (!step.filler && !step.inherited && !is_app_screen(step)) {
      add(fmt::format("Trigger `{}`", history_.messages[step.position].method));
    }
  }

  /// A screen goes through its phases in one go, so only the last is told.
  void tell_teardown(const Step& step, std::string sentence) {
    torn_down_.insert(step.object);
    if (sentence.empty()) return;
    if (is_leaving_) sentences_.pop_back();
    add(std::move(sentence));
    is_leaving_ = true;
  }

  void tell_completion(std::string clause) {
    if (clause.empty()) clause = "the work ends";
    if (std::exchange(is_leaving_, false)) {
      sentences_.back() += " before " + clause;
    } else if (sentences_.empty() || sentences_.back() != "Wait until " + clause) {
      add("Wait until " + clause);
    }
  }

  void add(std::string sentence) {
    if (sentence.empty()) return;
    is_leaving_ = false;
    const bool repeats = !sentences_.empty() && sentences_.back() == sentence;
    sentences_.push_back(repeats ? "Do that again" : std::move(sentence));
  }

  /// The callback is a hook that comes by itself while its receiver is set up.
  bool is_app_screen(const Step& step) const {
    return std::ranges::any_of(witness_.steps, [&](const Step& other) {
      return other.object == step.object && other.kind == logic::MessageKind::Callback &&
             adviser_.holds(Advice::Ordinary, other.position);
    });
  }

  /// The tag's text, with each `{variable}` filled in.
  std::string words(const Adviser::Match& match, std::string_view tag) const {
    std::string text = logic::tagged(match.trait->rule, tag);
    if (text.ends_with('.')) text.pop_back();
    for (const auto& [variable, value] : match.bindings) {
      const std::string hole = "{" + match.trait->rule.variables[variable].name + "}";
      if (const std::size_t at = text.find(hole); at != std::string::npos) text.replace(at, hole.size(), name(value));
    }
    return text;
  }

  std::string name(const logic::Value& value) const {
    const auto* object = std::get_if<logic::ObjectId>(&value);
    if (object == nullptr) return logic::to_text(value, history_);
    if (const SiteId site = facts_.sites[*object]) {
      const program::Class* own = model_.classes.find(model_.sites[site].type);
      if (own != nullptr && !model::is_anonymous(*own)) return model::short_name(model_, own->name);
    }
    if (const std::string resource = resource_of(value); !resource.empty()) return "`" + resource + "`";
    for (const RunFacts::Holding& holding : facts_.holdings) {
      if (holding.held == *object) return "`" + model::source_name(model_.fields[holding.field]) + "`";
    }
    return "the " + model::noun_for(model_, model_.app->program.symbol(history_.objects[*object].types.get().front()));
  }

  /// The resource that the call was given which returned the object.
  std::string resource_of(const logic::Value& object) const {
    for (const logic::Message& message : history_.messages) {
      if (message.kind != logic::MessageKind::Callin || message.result != object) continue;
      for (const logic::Value& argument : message.arguments) {
        const auto* number = std::get_if<std::int64_t>(&argument);
        if (std::string name = number != nullptr ? model::resource_name(model_, *number) : ""; !name.empty())
          return name;
      }
    }
    return {};
  }

  const model::Model& model_;
  const Witness& witness_;
  const logic::History& history_;
  const RunFacts& facts_;
  const Adviser& adviser_;
  std::vector<std::string> sentences_;
  /// The last sentence tells of a teardown.
  bool is_leaving_ = false;
  std::set<std::string> torn_down_;
};

}  // namespace

Reproduction reproduce(const model::Model& model, const Witness& witness, const Adviser& adviser) {
  return Reproducer(model, witness, adviser).run();
}

}  // namespace hindsight::engine
