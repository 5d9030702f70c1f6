#include "model/coroutines/wording.h"

#include <algorithm>

#include <fmt/format.h>

#include "model/coroutines/site.h"

namespace hindsight::model {
namespace {

constexpr std::string_view kWithState = "suspendWithStateAtLeastUnchecked";

/// The name of the function for whose call the class was generated.
std::string_view coroutine_origin(const program::Class* generated) {
  if (generated == nullptr) return {};
  for (const program::Field& field : generated->fields) {
    if (field.name == coroutines::kOriginField) return std::get<Symbol>(*field.initial_value).view();
  }
  return {};
}

bool launches_coroutine(std::string_view function) { return function.starts_with("launch") || function == "async"; }

std::string name_suspending_call(std::string_view function) {
  if (function == "intercepted") return "its wait for a callback";
  if (function == kWithState) return "its wait for the lifecycle";
  return function == "invoke" ? "its call of a lambda" : fmt::format("`{}()`", function);
}

}  // namespace

bool is_part_of_coroutine(const program::Class& candidate) { return coroutines::is_generated(candidate); }

bool leads_to_job(const Field& field) {
  return field.name == "continuation" || field.name == "job" || field.name == "completion" || field.name == "outer" ||
         field.name == "parent" || field.name == "frame" || field.name == "<completion>";
}

std::optional<std::string> describe_coroutine_callback(const Model& model, MethodId callback,
                                                       std::span<const SiteId> chain) {
  const Procedure& procedure = model.procedures[callback];
  if (chain.empty() || !model.hierarchy.is_subtype(procedure.owner->name, model.app->program.symbol(coroutines::kTask)))
    return std::nullopt;
  const auto origin = [&](SiteId site) { return coroutine_origin(model.classes.find(model.sites[site].type)); };
  const auto place = [&](SiteId site) { return model.locate(model.sites[site].point); };
  const auto launch = std::ranges::find_if(chain, launches_coroutine, origin);
  const std::string_view name = procedure.source->name.view();
  std::string text = "the coroutine";
  if (launch != chain.end()) {
    const Location start = place(*launch);
    text += fmt::format(" launched at {}:{}", start.file.substr(start.file.rfind('/') + 1), start.line);
  }
  if (name == coroutines::kReceive.name) return text + " collects a value";
  if (name == coroutines::kRestart.name) return text + " starts the block of `repeatOnLifecycle()`";
  if (name == coroutines::kStart.name && origin(chain.front()) == kWithState)
    return "the block that waits for the lifecycle runs";
  if (name == coroutines::kStart.name)
    return text +
           (launch == chain.begin() ? " starts" : " runs the block of " + name_suspending_call(origin(chain.front())));
  text += name == coroutines::kResume.name ? " resumes" : " is cancelled or fails";
  if (launch == chain.begin()) return text;
  // The call that the coroutine's own block made, which may have suspended further down.
  const auto is_call = [&](SiteId site) { return !origin(site).empty(); };
  SiteId call = chain.front();
  for (auto link = chain.begin(); launch != chain.end() && link != launch; ++link) call = is_call(*link) ? *link : call;
  return fmt::format("{} {} {} at line {}", text, name == coroutines::kResume.name ? "after" : "in",
                     name_suspending_call(origin(call)), place(call).line);
}

bool is_coroutine_machinery(const Model& model, Point callin) {
  if (!callin.method) return false;
  const auto* call = std::get_if<program::Invoke>(&model.operation(callin));
  return call != nullptr &&
         (call->method.owner == coroutines::kRuntime || (call->by_library && call->method.owner == kObject));
}

std::string name_coroutine_call(const Model& model, Point callin) {
  return fmt::format("{}()", coroutine_origin(model.procedures[callin.method].owner));
}

std::optional<std::string> describe_coroutine_machinery(const Model& model, Point callin) {
  const std::string_view name = std::get<program::Invoke>(model.operation(callin)).method.name.view();
  const std::string_view origin = coroutine_origin(model.procedures[callin.method].owner);
  if (name.starts_with("dispatch")) return "schedules a coroutine";
  if (name != "suspend") return std::nullopt;
  return origin == "launchIn" ? "launches a coroutine that collects a flow"
                              : "suspends a coroutine in " + name_suspending_call(origin);
}

}  // namespace hindsight::model
