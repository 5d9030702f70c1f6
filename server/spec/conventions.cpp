#include "spec/conventions.h"

#include <algorithm>
#include <array>

#include "logic/trait.h"
#include "spec/bundled.h"
#include "spec/load.h"

namespace hindsight::spec {
namespace {

using logic::Convention;
using logic::MessagePattern;

bool is_open_slot(const logic::Argument& slot) {
  return std::holds_alternative<logic::Wildcard>(slot) || std::holds_alternative<logic::RuleVariableId>(slot);
}

bool is_without_values(const MessagePattern& message) {
  return message.kind != logic::MessageKind::CallbackReturn && (!message.result || is_open_slot(*message.result)) &&
         std::ranges::all_of(message.arguments, is_open_slot);
}

bool names_one_method(const MessagePattern& message, logic::MessageKind kind) {
  return message.kind == kind && !logic::has_wildcard(message.method) &&
         std::ranges::none_of(message.receiver_type, logic::has_wildcard);
}

bool is_named_callback(const MessagePattern& message) {
  return names_one_method(message, logic::MessageKind::Callback) && is_without_values(message);
}

bool is_construction(const MessagePattern& message) {
  return is_named_callback(message) && message.method == logic::kConstructor;
}

bool is_handler(const MessagePattern& message) {
  return is_named_callback(message) && !is_construction(message) && !message.more_arguments &&
         message.arguments.size() == 1;
}

bool is_named_call(const MessagePattern& message) {
  return names_one_method(message, logic::MessageKind::Callin) && message.method != logic::kConstructor &&
         !message.more_arguments;
}

bool is_plain_call(const MessagePattern& message) {
  return names_one_method(message, logic::MessageKind::Callin) && is_without_values(message);
}

bool is_inflation(const MessagePattern& message) { return is_construction(message) || is_plain_call(message); }

bool is_query(const MessagePattern& message) { return is_named_call(message) && is_without_values(message); }

bool asks_of_one_object(const MessagePattern& message) {
  return is_query(message) && message.arguments.size() == 1 &&
         std::holds_alternative<logic::RuleVariableId>(message.arguments.front());
}

bool is_comparison(const MessagePattern& message) {
  return is_query(message) && (message.arguments.size() == 1 || message.arguments.size() == 2);
}

bool takes_constant_name(const MessagePattern& message) {
  return is_named_call(message) && !message.result && message.arguments.size() == 1 &&
         std::holds_alternative<std::string>(message.arguments.front());
}

bool answers_for_null(const MessagePattern& message) {
  const std::vector<logic::Argument>& arguments = message.arguments;
  return is_named_call(message) && message.result && std::holds_alternative<bool>(*message.result) &&
         !arguments.empty() && std::holds_alternative<logic::Null>(arguments.back()) &&
         std::all_of(arguments.begin(), arguments.end() - 1, is_open_slot);
}

constexpr auto kConventionWords = std::to_array<ConventionWord>({
    {Convention::Uncaught, "uncaught", is_without_values, "cb Listener.*(...)",
     "runs app code whose exceptions end the process"},
    {Convention::Caught, "caught", is_without_values, "cb Task.work(...)",
     "runs app code whose exceptions may be caught"},
    {Convention::Launched, "launched", is_construction, "cb new Window()",
     "happens for each public subclass that the manifest names, or for any if there is no manifest"},
    {Convention::Inflated, "inflated", is_construction, "cb new Panel()", "can happen at any time, for any subclass"},
    {Convention::Named, "named", is_inflation, "ci Inflater.inflate(_), cb new Panel()",
     "makes such an object only if the layout that it is given names its class"},
    {Convention::Startup, "startup", is_named_callback, "cb new Program()", "comes first, as the process starts"},
    {Convention::Reflective, "reflective", is_handler, "cb Window.onLayoutClick(_: Button)",
     "stands for each such method that a layout names"},
    {Convention::Chained, "chained", is_named_callback, "cb Panel.onAttach(_)",
     "is one event, whichever of its overloads the app overrides"},
    {Convention::Symbolic, "symbolic", is_query, "ci Task.getStatus()",
     "gives an enum constant, which rules know by its name"},
    {Convention::Ascending, "ascending", takes_constant_name, "ci State.isAtLeast(\"STARTED\")",
     "is true of that constant and of those listed after it"},
    {Convention::Certain, "certain", answers_for_null, "ci true = Strings.isEmpty(null)",
     "always has the result that is written"},
    {Convention::Equality, "equality", is_comparison, "ci Strings.equals(_, _)",
     "compares two values, and null equals only null"},
    {Convention::Obsolete, "obsolete", asks_of_one_object, "ci hindsight.Leaks.isClosed(_: Window)",
     "asks whether that object has outlived its use"},
    {Convention::Registering, "registering", is_plain_call, "ci Bus.register(_)",
     "keeps its arguments for as long as the process lives, unless it is undone"},
    {Convention::Storing, "storing", is_plain_call, "ci Pool.add(_)", "makes its receiver keep its arguments"},
});

}  // namespace

std::span<const ConventionWord> convention_words() { return kConventionWords; }

const ConventionWord& word_for(Convention convention) {
  return *std::ranges::find(kConventionWords, convention, &ConventionWord::convention);
}

const logic::Conventions& platform_conventions() {
  static const logic::Conventions kPlatform = [] {
    const std::vector<BundledFile> files = bundled_files();
    const BundledFile file = *std::ranges::find(files, "platform.cbcftl", &BundledFile::name);
    const auto text = [&](const std::filesystem::path&) { return std::optional(std::string(file.text)); };
    return load({.paths = {"<platform>"}, .bundled = false, .overlay = text}).rules.traits;
  }();
  return kPlatform;
}

logic::Conventions conventions_in(const logic::Specification& rules, const std::vector<std::string>& disabled) {
  logic::Conventions found;
  std::ranges::copy_if(rules.traits, std::back_inserter(found),
                       [](const logic::Trait& trait) { return trait.kind == logic::Trait::Kind::Is; });
  std::ranges::copy_if(platform_conventions(), std::back_inserter(found), [&](const logic::Trait& trait) {
    const std::string& name = trait.rule.name;
    return std::ranges::count(rules, name, &logic::Rule::name) == 0 &&
           std::ranges::none_of(rules.traits, [&](const logic::Trait& loaded) { return loaded.rule.name == name; }) &&
           std::ranges::none_of(disabled, [&](const std::string& off) { return logic::matches_method(off, name); });
  });
  return found;
}

}  // namespace hindsight::spec
