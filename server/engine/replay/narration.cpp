#include "engine/replay/narration.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/replay/run_facts.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "model/coroutines/wording.h"
#include "model/leaks/probes.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

/// A callback runs inside the callin at this position.
bool encloses(const std::vector<Event>& events, std::size_t position) {
  const Level level = events[position].level;
  const auto next = std::find_if(events.begin() + static_cast<std::ptrdiff_t>(position) + 1, events.end(),
                                 [&](const Event& event) { return event.level.thread == level.thread; });
  return next != events.end() && next->level.depth > level.depth;
}

void add_action(Witness& witness, std::string text, model::Location location, Level level) {
  if (!witness.steps.empty())
    witness.steps.back().actions.push_back(
        {std::move(text), std::move(location), level.thread, std::max(level.depth, 1)});
}

class WitnessWriter {
 public:
  WitnessWriter(const model::System& system, const model::Assertion& assertion, const Machine& run,
                const RunFailure& failure)
      : system_(system),
        model_(system.model()),
        assertion_(assertion),
        run_(run),
        failure_(failure),
        world_(run.world),
        transcript_(system, world_, run.events) {
    transcript_.name_objects();
  }

  Witness write() && {
    Witness witness{.history = transcript_.history(), .cause = cause()};
    const std::vector<Event>& events = run_.events;
    // For each level, whether the callback that is open there is a filler.
    std::map<std::pair<int, int>, bool> fillers;
    for (std::size_t position = 0; position < events.size(); ++position) {
      const Event& event = events[position];
      const bool is_callin = event.kind == logic::MessageKind::Callin;
      if (is_callin && is_of_probe(event)) continue;
      bool& filler = fillers[{event.level.thread, event.level.depth - (is_callin ? 1 : 0)}];
      if (event.kind == logic::MessageKind::Callback) filler = !event.essential && !explains_failure(event);
      if (is_callin && model::is_coroutine_machinery(model_, event.point) && !encloses(events, position)) {
        if (auto text = model::describe_coroutine_machinery(model_, event.point); text && event.essential)
          add_action(witness, std::move(*text), model_.locate(event.point), event.level);
      } else if (!is_callin || event.essential || encloses(events, position)) {
        witness.steps.push_back(step_of(event, position));
        witness.steps.back().filler = filler && !(is_callin && event.essential);
      }
      for (const auto& [point, value, level] : event.writes) {
        const model::Field& field = model_.fields[model_.link<FieldId>(point)];
        if (!field.synthetic) add_action(witness, describe_write(field, value), model_.locate(point), level);
      }
    }
    add_action(witness, describe_failure(), assertion_.location, failure_.level);
    witness.listeners = listeners();
    witness.executed = run_.executed;
    witness.facts = std::make_shared<const RunFacts>(facts());
    return witness;
  }

 private:
  bool is_of_probe(const Event& event) const {
    return event.point.method && model::is_leak_probe(*model_.procedures[event.point.method].owner);
  }

  /// Null if the framework made the object, or has not decided on it.
  const HeapObject* app_object(logic::ObjectId id) const {
    const Value& value = transcript_.value_of(id);
    return value.kind == Value::Kind::Object && world_.object(value).site ? &world_.object(value) : nullptr;
  }

  std::vector<Listener> listeners() const {
    std::vector<Listener> found;
    for (const logic::ObjectId id : transcript_.history().objects.ids()) {
      if (app_object(id) == nullptr) continue;
      const model::Site& site = model_.sites[app_object(id)->site];
      const program::Class* made = model_.classes.find(site.type);
      if (made == nullptr || !model::is_anonymous(*made) || model::is_part_of_coroutine(*made)) continue;
      found.push_back({transcript_.history().objects[id].name, "the " + model::noun_for(model_, site.type),
                       model_.locate(site.point)});
    }
    return found;
  }

  RunFacts facts() const {
    RunFacts facts{.failing_thread = failure_.level.thread, .blame = failure_.blame, .last_guess = run_.last_guess};
    for (const Event& event : run_.events) {
      if (std::ranges::count(event.writes, facts.blame.point, &Event::Write::point) > 0)
        facts.null_written_after = facts.points.size();
      facts.points.push_back(event.point);
    }
    for (const auto& [stage, point] : run_.callins) {
      if (stage + 1 == run_.stage) facts.last_callins.push_back(point);
    }
    if (const auto crash = std::ranges::find_if(run_.conflicts, &Conflict::in_free_code); crash != run_.conflicts.end())
      facts.earlier_crash = crash->point;
    for (const logic::ObjectId id : transcript_.history().objects.ids()) {
      const HeapObject* object = app_object(id);
      facts.sites.add(object != nullptr ? object->site : SiteId());
      if (object == nullptr) continue;
      for (const auto& [field, value] : object->fields) {
        const std::optional<logic::Value> held = transcript_.find(value, logic::Sort::Reference);
        if (held && std::holds_alternative<logic::ObjectId>(*held))
          facts.holdings.push_back({id, field, std::get<logic::ObjectId>(*held)});
      }
    }
    return facts;
  }

  /// The sites of a coroutine's task, and of the objects between it and its job.
  std::vector<SiteId> chain_from(Value link) const {
    constexpr std::size_t kLongest = 32;
    std::vector<SiteId> chain;
    for (link = world_.resolve(link); link.kind == Value::Kind::Object && chain.size() < kLongest;) {
      const HeapObject& object = world_.object(link);
      if (!object.site) break;
      chain.push_back(object.site);
      const auto next = std::ranges::find_if(
          object.fields, [&](const auto& cell) { return model::leads_to_job(model_.fields[cell.first]); });
      if (next == object.fields.end()) break;
      link = world_.resolve(next->second);
    }
    return chain;
  }

  /// With names for the numbers of resources, and for an anonymous class that of the class which it extends.
  std::string text_of(const logic::Message& message, const Event& event) const {
    if (is_of_probe(event)) return "afterwards";
    if (event.kind == logic::MessageKind::Callin) {
      if (model::is_coroutine_machinery(model_, event.point)) return model::name_coroutine_call(model_, event.point);
    } else if (event.point.method) {
      const std::vector<SiteId> chain = chain_from(event.slots[logic::kReceiverSlot]);
      if (auto words = model::describe_coroutine_callback(model_, event.point.method, chain)) return *words;
    }
    std::string text = logic::to_text(message, transcript_.history());
    const auto replace = [&](const std::string& written, const std::string& readable) {
      if (const std::size_t at = text.find(written); at != std::string::npos)
        text.replace(at, written.size(), readable);
    };
    for (const logic::Value& argument : message.arguments) {
      const auto* number = std::get_if<std::int64_t>(&argument);
      const std::string name = number != nullptr ? model::resource_name(model_, *number) : "";
      if (!name.empty()) replace(std::to_string(*number), name);
    }
    const Value receiver = world_.resolve(event.slots[logic::kReceiverSlot]);
    if (message.method == logic::kConstructor && receiver.kind == Value::Kind::Object && world_.object(receiver).site) {
      const Symbol type = model_.sites[world_.object(receiver).site].type;
      replace(fmt::format("new {}(", logic::simple_name(program::dotted(type.view()))),
              fmt::format("new {}(", model::short_name(model_, type)));
    }
    return text;
  }

  Step step_of(const Event& event, std::size_t position) const {
    const logic::History& history = transcript_.history();
    logic::Message message = history.messages[position];
    if (message.result && event.kind == logic::MessageKind::Callin &&
        is_arbitrary(event.slots[logic::kResultSlot], *message.result))
      message.result.reset();
    if (event.kind != logic::MessageKind::Callin && event.point.method)
      message.method = model_.procedures[event.point.method].source->name.str();
    Step step{.kind = event.kind,
              .name = message.method,
              .text = text_of(message, event),
              .position = position,
              .inherited = !event.point.method,
              .thread = message.thread,
              .depth = message.depth};
    step.object = message.receiver
                      ? logic::to_text(*message.receiver, history)
                      : message.static_owner.get().front().substr(message.static_owner.get().front().rfind('.') + 1);
    step.location = event.point.method ? locate(event) : locate_class_of(event.slots[logic::kReceiverSlot]);
    for (const RuleId id : system_.rules_on(event.form->name)) {
      const logic::Rule& rule = system_.rules()[id];
      if (rule.thrown_type.has_value() == event.throws && logic::evaluate_at(rule, history, position) == true)
        step.rules.push_back(rule.name);
    }
    return step;
  }

  /// Nothing ever asked what the value is.
  bool is_arbitrary(const Value& value, const logic::Value& written) const {
    if (const auto* object = std::get_if<logic::ObjectId>(&written))
      return transcript_.history().objects[*object].name.empty();
    return world_.resolve(value).kind == Value::Kind::Undecided && !world_.is_constrained(world_.resolve(value));
  }

  /// A callback that only forwards, as a bridge or a lambda's class does, is shown where its real code starts.
  model::Location locate(const Event& event) const {
    if (is_of_probe(event)) return assertion_.location;
    if (event.kind == logic::MessageKind::Callin) return model_.locate(event.point);
    if (model::is_part_of_coroutine(*model_.procedures[event.point.method].owner)) return model_.locate(event.point);
    Point point{model::written_code_of(model_, event.point.method), 0};
    if (event.kind == logic::MessageKind::CallbackReturn) point.pc = model_.procedures[point.method].code.size() - 1;
    return model_.locate(point);
  }

  model::Location locate_class_of(const Value& receiver) const {
    const SiteId site = world_.object(world_.resolve(receiver)).site;
    if (!site) return assertion_.location;
    if (const program::Class* owner = model_.classes.find(model_.sites[site].type)) {
      for (const program::Method& method : owner->methods) {
        if (method.name == logic::kConstructor && method.decode) return model_.locate({model_.declared.at(&method), 0});
      }
    }
    return model_.locate(model_.sites[site].point);
  }

  /// The rule that says why the call fails or returns null speaks of this callback.
  bool explains_failure(const Event& event) const {
    if (!assertion_.rule) return false;
    return std::ranges::any_of(logic::patterns_of(system_.rules()[assertion_.rule]),
                               [&](const logic::MessagePattern* pattern) {
                                 return system_.vocabulary().spelling(event.form->name) == pattern->method;
                               });
  }

  std::string describe_write(const model::Field& field, const Value& value) const {
    const std::optional<logic::Value> known = transcript_.find(value, model::sort_of(field.type));
    const std::string text = known ? logic::to_text(*known, transcript_.history()) : "_";
    return fmt::format("sets `{}`{}", model::source_name(field), text == "_" ? "" : " to " + text);
  }

  std::string describe_failure() const {
    if (assertion_.asks_reach()) return "reaches the line";
    if (assertion_.is_leak()) return fmt::format("{} is still held", assertion_.leaked);
    switch (assertion_.failure) {
      case model::Assertion::Failure::AssertFails: return "fails the assertion";
      case model::Assertion::Failure::CallThrows: return "throws " + exception_name(system_, assertion_);
      case model::Assertion::Failure::NullDereference: break;
    }
    const bool is_unset = failure_.blame.kind == Blame::Kind::Unset;
    return fmt::format("uses `{}`, which is null{}", assertion_.subject, is_unset ? " and was never set" : "");
  }

  std::string cause() const {
    if (assertion_.is_leak()) return fmt::format("{} is not let go", assertion_.subject);
    const Blame& blame = failure_.blame;
    const auto field = [&] {
      const model::Field& found = model_.fields[blame.field];
      return fmt::format("`{}.{}`", model::short_name(model_, found.owner), model::source_name(found));
    };
    const auto place = [&](Point point) { return model::describe(model_, point.method); };
    if (blame.kind == Blame::Kind::Returned) {
      return fmt::format("`{}()` returns null in {}",
                         std::get<program::Invoke>(model_.operation(blame.point)).method.name.view(),
                         place(blame.point));
    }
    if (blame.kind == Blame::Kind::Passed) return fmt::format("{} is passed null", place(blame.point));
    if (blame.kind == Blame::Kind::Unset && blame.field) return field() + " has not been set yet";
    if (blame.kind == Blame::Kind::Written && blame.field)
      return fmt::format("{} is set to null in {}", field(), place(blame.point));
    return fmt::format("{} {}", place(assertion_.point), describe_failure());
  }

  const model::System& system_;
  const model::Model& model_;
  const model::Assertion& assertion_;
  const Machine& run_;
  const RunFailure& failure_;
  const World& world_;
  Transcript transcript_;
};

}  // namespace

std::string exception_name(const model::System& system, const model::Assertion& assertion) {
  const std::string& type = *system.rules()[assertion.rule].thrown_type;
  return type.substr(type.rfind('.') + 1);
}

Witness write_witness(const model::System& system, const model::Assertion& assertion, const Machine& run,
                      const RunFailure& failure) {
  return WitnessWriter(system, assertion, run, failure).write();
}

}  // namespace hindsight::engine
