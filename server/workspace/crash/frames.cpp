#include "workspace/crash/frames.h"

#include <algorithm>
#include <ranges>
#include <set>

#include "model/line_questions.h"

namespace hindsight::workspace {
namespace {

using model::Arrival;
using model::MethodId;

bool has_part(std::string_view name, std::string_view part) { return name.find(part) != std::string_view::npos; }

bool is_forwarder(std::string_view owner, std::string_view method) {
  return has_part(owner, "$$Lambda") || has_part(owner, "$$External") || has_part(owner, "$$Internal") ||
         method.starts_with("access$") || method.starts_with("$r8$") || method.starts_with("-$$Nest$");
}

bool is_lambda_body(std::string_view method) { return has_part(method, "lambda$") || has_part(method, "$lambda"); }

bool is_forwarder(const model::Procedure& procedure) {
  using program::Access;
  const program::Method& method = *procedure.source;
  return procedure.role != model::Procedure::Role::Declared || procedure.owner->origin == program::Origin::Lambda ||
         is_forwarder(procedure.owner->name.view(), method.name.view()) || method.access.has(Access::Bridge) ||
         (method.access.has(Access::Synthetic) && !is_lambda_body(method.name.view()));
}

std::string_view enclosing_class(std::string_view name) { return name.substr(0, name.find('$')); }

/// `lambda$onCreate$1$demo-Feed`, `onCreate$lambda$1` and `onCreate$lambda-1` all give `onCreate$lambda`.
std::string stem_of(std::string_view method) {
  if (!is_lambda_body(method)) return std::string(method);
  constexpr std::string_view kJavac = "lambda$";
  const std::size_t kotlin = method.find("$lambda");
  if (kotlin == std::string_view::npos) method.remove_prefix(method.find(kJavac) + kJavac.size());
  return std::string(method.substr(0, method.find('$'))) + "$lambda";
}

std::string without_digits(std::string_view name) {
  std::string rest(name);
  std::erase_if(rest, [](char letter) { return letter >= '0' && letter <= '9'; });
  return rest;
}

/// The ways into `callees` through forwarders alone, from a call of `caller` or, without one, from the framework.
std::vector<Arrival> ways_in(const model::Model& model, std::vector<MethodId> callees, const PlacedFrame* caller) {
  std::vector<Arrival> ways;
  bool is_found = false;
  for (std::set<MethodId> seen; !callees.empty();) {
    const MethodId callee = callees.back();
    callees.pop_back();
    if (!seen.insert(callee).second) continue;
    if (caller == nullptr && model.procedures[callee].entry) {
      ways.push_back({callee});
      is_found = true;
    }
    for (const model::CallId id : model.procedures[callee].callers) {
      const model::Point call = model.calls[id].point;
      if (caller != nullptr && caller->has(model, call)) {
        ways.push_back({callee, call});
        is_found = true;
      } else if (is_forwarder(model.procedures[call.method])) {
        ways.push_back({callee, call});
        callees.push_back(call.method);
      }
    }
  }
  return is_found ? ways : std::vector<Arrival>();
}

}  // namespace

bool PlacedFrame::has(const model::Model& model, model::Point point) const {
  return std::ranges::count(methods, point.method) > 0 && (line == 0 || model.locate(point).line == line);
}

bool is_app_frame(const model::Model& model, const StackFrame& frame) {
  if (is_forwarder(frame.owner, frame.method)) return false;
  const Symbol name = model.app->program.symbol(frame.owner);
  if (model.app->program.find(name) != nullptr) return model.classes.contains(name);
  return model.classes.boundary().is_app_code({.name = name});
}

const Throwable* find_app_exception(const model::Model& model, const StackTrace& trace) {
  for (const Causes& causes : trace.exceptions) {
    for (const Throwable& thrown : std::views::reverse(causes)) {
      if (std::ranges::any_of(thrown.frames, [&](const StackFrame& frame) { return is_app_frame(model, frame); }))
        return &thrown;
    }
  }
  return nullptr;
}

PlacedFrame place_frame(const model::Model& model, const StackFrame& frame) {
  std::vector<MethodId> named, renumbered, nearby;
  for (const MethodId id : model.procedures.ids()) {
    const model::Procedure& procedure = model.procedures[id];
    const std::string_view owner = procedure.owner->name.view();
    if (procedure.role != model::Procedure::Role::Declared || procedure.owner->origin == program::Origin::Lambda ||
        enclosing_class(owner) != enclosing_class(frame.owner))
      continue;
    nearby.push_back(id);
    if (owner == frame.owner && procedure.source->name == frame.method) named.push_back(id);
    if (without_digits(owner) == without_digits(frame.owner) &&
        stem_of(procedure.source->name.view()) == stem_of(frame.method))
      renumbered.push_back(id);
  }
  // R8 may have inlined a method that a restored trace still names.
  if (!renumbered.empty()) nearby.clear();
  const int line = frame.names_source_file() ? frame.line : 0;
  for (std::vector<MethodId> methods : {named, renumbered, nearby}) {
    std::erase_if(methods, [&](MethodId method) { return model::starts_of_line(model, method, line).empty(); });
    if (line != 0 && !methods.empty()) return {std::move(methods), line};
  }
  return {named.empty() ? renumbered : named};
}

std::vector<Arrival> arrivals_of(const model::Model& model, std::span<const StackFrame> frames) {
  std::vector<Arrival> arrivals;
  const auto is_app = [&](const StackFrame& frame) { return is_app_frame(model, frame); };
  const auto is_library = [](const StackFrame& frame) { return !is_forwarder(frame.owner, frame.method); };
  PlacedFrame callee = place_frame(model, frames.front());
  for (auto inner = frames.begin();;) {
    const auto outer = std::find_if(inner + 1, frames.end(), is_app);
    PlacedFrame caller = outer != frames.end() ? place_frame(model, *outer) : PlacedFrame();
    // The model may spell out a library's frames between the two, as it does those of `forEach`.
    std::vector<Arrival> ways = ways_in(model, callee.methods, &caller);
    const bool is_last = ways.empty();
    if (is_last && std::any_of(inner + 1, outer, is_library)) ways = ways_in(model, callee.methods, nullptr);
    arrivals.insert(arrivals.end(), ways.begin(), ways.end());
    if (is_last) return arrivals;
    callee = std::move(caller);
    inner = outer;
  }
}

std::string stable_name(const model::Model& model, MethodId method) {
  const model::Procedure& procedure = model.procedures[method];
  return without_digits(procedure.owner->name.view()) + "." + stem_of(procedure.source->name.view());
}

}  // namespace hindsight::workspace
