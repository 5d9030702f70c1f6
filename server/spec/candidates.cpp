#include "spec/candidates.h"

#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include "logic/meaning.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "logic/rule_kinds.h"
#include "logic/traversal.h"
#include "spec/generalization.h"
#include "spec/opposites.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

using logic::Message;
using logic::MessageKind;
using logic::ObjectId;

/// A listener's activity is two calls away: `view = activity.findViewById(id)`, `view.setOnClickListener(listener)`.
constexpr std::size_t kMostLinks = 2;
/// These keep the work small on a long witness.
constexpr std::size_t kMostEventsOfAnObject = 12;
constexpr std::size_t kMostIdeasTried = 400;

/// Like `setEnabled(false)` or `setOnClickListener(null)`.
bool switches_off(const Message& message) {
  return message.kind == MessageKind::Callin && message.arguments.size() == 1 &&
         (message.arguments[0] == logic::Value(false) || message.arguments[0] == logic::Value(logic::Null{}));
}

bool looks_like_beginning(const Message& message) { return names_beginning(message.method); }

bool looks_like_ending(const Message& message) { return switches_off(message) || may_end_something(message.method); }

bool are_opposite(const Message& beginning, const Message& ending) {
  if (switches_off(ending)) return beginning.method == ending.method && !switches_off(beginning);
  return name_opposites(beginning.method, ending.method);
}

struct Idea {
  /// Of the target.
  std::size_t position = 0;
  Sketch sketch;
  /// Lower for a likelier rule.
  std::size_t doubt = 0;
};

/// Collects the sketches of rules against one callback of a history.
class IdeaFinder {
 public:
  IdeaFinder(const logic::History& history, std::size_t position, const Catalog& catalog,
             const AppNames::Methods& callins, std::vector<Idea>& ideas)
      : history_(history),
        position_(position),
        target_(history.messages[position]),
        catalog_(catalog),
        callins_(callins),
        ideas_(ideas) {}

  void run() {
    const auto* receiver = target_.receiver ? std::get_if<ObjectId>(&*target_.receiver) : nullptr;
    if (target_.kind != MessageKind::Callback || receiver == nullptr) return;
    add({.ending = target_}, has_verb(target_.method, "create") || has_verb(target_.method, "destroy") ? 1 : 4);
    for (const Message& other : other_callbacks(*receiver))
      add({.beginning = other}, looks_like_beginning(other) ? 4 : 8);
    explore({*receiver}, {});
  }

 private:
  /// Looks at what happened to the last of `path`, which `links` connect with the target's receiver.
  void explore(const std::vector<ObjectId>& path, const std::vector<Message>& links) {
    const std::vector<const Message*> events = events_of(path.back());
    for (auto event = events.begin(); event != events.end(); ++event) {
      const Message& ending = **event;
      if (!looks_like_ending(ending)) {
        follow(path, links, ending);
        continue;
      }
      if (ending.method != target_.method) add({.links = links, .ending = ending}, links.size() + 3);
      std::vector<Message> beginnings =
          ending.kind == MessageKind::Callback ? other_callbacks(path.back()) : registrations(ending, path.back());
      std::for_each(event + 1, events.end(), [&](const Message* earlier) { beginnings.push_back(*earlier); });
      for (const Message& beginning : beginnings) add_between(links, beginning, ending);
    }
  }

  void add_between(std::vector<Message> links, const Message& beginning, const Message& ending) {
    const bool opposite = are_opposite(beginning, ending);
    if (beginning.method == target_.method || (beginning.method == ending.method && !opposite)) return;
    const std::size_t distance = links.size();
    if (!links.empty() && links.back().method == beginning.method) links.pop_back();
    // Callbacks often alternate, as each pause needs a resume of its own.
    const bool alternates = opposite && ending.method == target_.method;
    // Likeliest of all is a registration with its end.
    const bool registers = opposite && beginning.kind == MessageKind::Callin && links.empty();
    add({.links = std::move(links), .beginning = beginning, .ending = ending},
        registers ? 0 : 1 + (alternates ? 0 : distance + (opposite ? 0 : 4)));
  }

  void follow(std::vector<ObjectId> path, std::vector<Message> links, const Message& link) {
    if (links.size() == kMostLinks || link.kind != MessageKind::Callin) return;
    links.push_back(link);
    for (const ObjectId next : objects_in(link)) {
      if (std::ranges::count(path, next) > 0 || history_.objects[next].name.empty()) continue;
      path.push_back(next);
      explore(path, links);
      path.pop_back();
    }
  }

  /// The callbacks on the object and the callins with it before the target, the latest first.
  std::vector<const Message*> events_of(ObjectId object) const {
    std::vector<const Message*> events;
    for (std::size_t at = position_; at-- > 0 && events.size() < kMostEventsOfAnObject;) {
      const Message& message = history_.messages[at];
      const bool callback = message.kind == MessageKind::Callback && message.receiver == logic::Value(object);
      // A call with a callback's name is only its `super` call.
      const bool callin = message.kind == MessageKind::Callin && std::ranges::count(objects_in(message), object) > 0 &&
                          !(message.receiver == logic::Value(object) && message.method.starts_with("on"));
      if (callback || callin) events.push_back(&message);
    }
    return events;
  }

  /// The callbacks that the object's class overrides. A witness leaves out just those that should have come first.
  std::vector<Message> other_callbacks(ObjectId object) const {
    const logic::TypeNames& types = history_.objects[object].types;
    std::vector<Message> callbacks;
    if (types.empty()) return callbacks;
    logic::TypeNames inherited(types.begin() + 1, types.end());
    std::erase(inherited, "java.lang.Object");
    std::set<std::pair<std::string, std::size_t>> known;
    for (const Member& method : catalog_.methods(inherited)) {
      if (method.owner->name != "java.lang.Object") known.emplace(method.member->name.str(), arity(method));
    }
    for (const Member& method : catalog_.methods({types.front()})) {
      const std::string name = method.member->name.str();
      const bool own = method.owner == catalog_.find(types.front()) && name != logic::kConstructor;
      if (!own || name == target_.method || !known.contains({name, arity(method)})) continue;
      callbacks.push_back({MessageKind::Callback, name, object, {}, std::vector<logic::Value>(arity(method))});
    }
    return callbacks;
  }

  /// The app's calls that `ending` would undo for the object. A witness has none of them while no rule asks for one.
  std::vector<Message> registrations(const Message& ending, ObjectId object) const {
    std::vector<Message> calls;
    const auto* holder = ending.receiver ? std::get_if<ObjectId>(&*ending.receiver) : nullptr;
    const auto slot =
        static_cast<std::size_t>(std::ranges::find(ending.arguments, logic::Value(object)) - ending.arguments.begin());
    if (holder == nullptr || slot == ending.arguments.size()) return calls;
    for (const auto& [method, count] : callins_) {
      // `confine_to_registered` adds the variants.
      const bool is_variant = !calls.empty() && method.starts_with(calls.back().method);
      if (is_variant || count <= slot || !name_opposites(method, ending.method) ||
          std::ranges::count(catalog_.overloads(history_.objects[*holder].types, method), count, arity) == 0)
        continue;
      // A number becomes `_`.
      calls.push_back({MessageKind::Callin, method, *holder, {}, std::vector<logic::Value>(count, std::int64_t{0})});
      calls.back().arguments[slot] = object;
    }
    return calls;
  }

  void add(Sketch sketch, std::size_t doubt) {
    sketch.target = target_;
    // What a callback is given differs from call to call, so only its receiver is shared.
    for (Message* message :
         {&sketch.target, sketch.beginning ? &*sketch.beginning : nullptr, sketch.ending ? &*sketch.ending : nullptr}) {
      if (message != nullptr && message->kind == MessageKind::Callback)
        std::ranges::fill(message->arguments, logic::Value());
    }
    ideas_.push_back({position_, std::move(sketch), doubt});
  }

  const logic::History& history_;
  std::size_t position_;
  const Message& target_;
  const Catalog& catalog_;
  const AppNames::Methods& callins_;
  std::vector<Idea>& ideas_;
};

/// `click` for `onClick`, `remove_callbacks` for `removeCallbacks`.
std::string snake_case(const Message& message) {
  std::string name;
  for (const char letter : message.method) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::isupper(byte) != 0 && !name.empty()) name += '_';
    if (std::isalnum(byte) != 0) name += static_cast<char>(std::tolower(byte));
  }
  return name.starts_with("on_") ? name.substr(3) : name;
}

/// Fills in the title and the name.
Candidate present(const Sketch& sketch, logic::Rule rule, const logic::History& history) {
  const auto shown = [&](const Message& message) {
    if (message.kind != MessageKind::Callin && message.receiver == sketch.target.receiver)
      return "`" + message.method + "`";
    Message call = message;
    call.result.reset();
    if (call.kind != MessageKind::Callin) call.arguments.clear();
    return "`" + logic::to_text(call, history) + "`";
  };
  std::string when = "only once";
  std::string suffix = "once";
  if (sketch.beginning && sketch.ending) {
    const bool alternates =
        sketch.ending->method == sketch.target.method && sketch.ending->receiver == sketch.target.receiver;
    when = alternates ? "only once after each " + shown(*sketch.beginning)
                      : fmt::format("only between {} and {}", shown(*sketch.beginning), shown(*sketch.ending));
    suffix = alternates ? "once_per_" + snake_case(*sketch.beginning) : "until_" + snake_case(*sketch.ending);
  } else if (sketch.beginning) {
    when = "only after " + shown(*sketch.beginning);
    suffix = "after_" + snake_case(*sketch.beginning);
  } else if (sketch.ending->method != sketch.target.method) {
    when = "never after " + shown(*sketch.ending);
    suffix = "not_after_" + snake_case(*sketch.ending);
  }
  rule.name = snake_case(sketch.target) + "_" + suffix;
  rule.documentation = "Assumption: suggested to rule out one witness. Confirm that the framework guarantees it.";
  const std::string owner = logic::to_text(logic::receiver_types(rule.target, rule));
  return {fmt::format("`{}.{}` comes {}", owner, sketch.target.method, when), std::move(rule)};
}

/// `since`, or the same after any variant of its call that the app makes.
logic::Formula with_variants(const logic::NotSince& since, const logic::Rule& rule, const AppNames::Methods& callins,
                             const Catalog& catalog) {
  const logic::MessagePattern& call = since.seen;
  const auto object =
      static_cast<std::size_t>(std::ranges::find(call.arguments, rule.target.receiver) - call.arguments.begin());
  if (call.kind != MessageKind::Callin || object == call.arguments.size()) return {since};
  logic::AnyOf any{{{since}}};
  for (const auto& [method, count] : callins) {
    const bool is_akin = method.starts_with(call.method) || call.method.starts_with(method);
    if (!is_akin || count <= object || (method == call.method && count == call.arguments.size())) continue;
    logic::MessagePattern variant = call;
    variant.method = method;
    variant.arguments.assign(count, logic::Wildcard{});
    variant.arguments[object] = rule.target.receiver;
    const auto declares = [&](const std::string& type) { return catalog.has_method(type, variant); };
    if (std::ranges::any_of(logic::receiver_types(call, rule), declares))
      any.parts.push_back({logic::NotSince{since.unseen, variant}});
  }
  return any.parts.size() == 1 ? any.parts.front() : logic::Formula{any};
}

}  // namespace

logic::Rule confine_to_registered(logic::Rule rule, const AppNames::Methods& callins, const Catalog& catalog) {
  // A candidate is its `not since`, perhaps after some links, and perhaps under `exists`.
  logic::Formula* last = &rule.formula;
  if (auto* some = std::get_if<logic::Quantified>(&last->node)) last = &some->body.front();
  if (auto* all = std::get_if<logic::AllOf>(&last->node)) last = &all->parts.back();
  if (const auto* since = std::get_if<logic::NotSince>(&last->node))
    *last = with_variants(*since, rule, callins, catalog);
  rule.unless_escaped = true;
  rule.unless_escaped = logic::may_have_exemptions(rule);
  return rule;
}

std::vector<Candidate> suggest_rules(const logic::History& history, const logic::Specification& loaded,
                                     const Catalog& catalog, std::size_t limit, const AppNames::Methods& callins) {
  std::vector<Idea> ideas;
  for (std::size_t position = history.messages.size(); position-- > 0;)
    IdeaFinder(history, position, catalog, callins, ideas).run();
  std::ranges::stable_sort(ideas, {}, &Idea::doubt);

  std::set<std::uint64_t> meanings;
  std::set<std::string> names;
  for (const logic::Rule& rule : loaded) {
    meanings.insert(logic::hash_meaning(rule));
    names.insert(rule.name);
  }
  for (const logic::Trait& trait : loaded.traits) names.insert(trait.rule.name);
  std::vector<Candidate> candidates;
  for (const Idea& idea : ideas | std::views::take(kMostIdeasTried)) {
    if (candidates.size() == limit) break;
    logic::Rule rule = generalize(idea.sketch, history, catalog);
    if (logic::evaluate_at(rule, history, idea.position).value_or(true) ||
        !meanings.insert(logic::hash_meaning(rule)).second)
      continue;
    Candidate& candidate = candidates.emplace_back(present(idea.sketch, std::move(rule), history));
    candidate.position = idea.position;
    std::string& name = candidate.rule.name;
    const std::string stem = name;
    for (int number = 2; !names.insert(name).second; ++number) name = fmt::format("{}_{}", stem, number);
  }
  return candidates;
}

}  // namespace hindsight::spec
