#include "workspace/crash/null_argument.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "workspace/crash/frames.h"

namespace hindsight::workspace {
namespace {

constexpr std::string_view kNullArgument = "null-argument-";
constexpr const char* kNullPointer = "java.lang.NullPointerException";

/// `index` does not count the receiver.
program::Register argument_of(const program::Invoke& call, std::size_t index) {
  return call.arguments[call.arguments.size() - call.method.signature->parameters.size() + index];
}

std::set<std::size_t> nullable_arguments(const model::Model& model, const PlacedFrame& caller,
                                         std::string_view callee) {
  std::set<std::size_t> indices;
  for (const model::MethodId method : caller.methods) {
    if (!model.procedures[method].reachable) continue;
    for (const model::CallId id : model.calls_in(method)) {
      const program::Invoke& call = model.invoke(model.calls[id]);
      if (!model.calls[id].is_callin || call.method.name != callee || !caller.has(model, model.calls[id].point))
        continue;
      for (std::size_t index = 0; index < call.method.signature->parameters.size(); ++index) {
        const model::RegisterInfo& value = model.procedures[method].registers[argument_of(call, index)];
        if (!program::is_primitive(call.method.signature->parameters[index].view()) && !value.constant &&
            value.domain.has_integers())
          indices.insert(index);
      }
    }
  }
  return indices;
}

logic::Rule throws_for_null(const std::string& method, std::size_t index) {
  logic::Rule rule{
      .name = fmt::format("{}{}", kNullArgument, index + 1),
      .documentation = fmt::format("The stack trace shows that {}() throws when it is given null. Test its argument {} "
                                   "first, or end the work before that becomes null.",
                                   method, index + 1),
      .target = {.kind = logic::MessageKind::Callin, .method = method, .more_arguments = true},
      .thrown_type = kNullPointer};
  rule.target.arguments.resize(index + 1);
  rule.target.arguments.back() = logic::Null{};
  return rule;
}

}  // namespace

std::vector<logic::Rule> null_argument_rules(const model::Model& model, const StackTrace& trace) {
  const Throwable* thrown = find_app_exception(model, trace);
  if (thrown == nullptr || thrown->type != kNullPointer) return {};
  const auto top = std::ranges::find_if(thrown->frames, [&](const auto& frame) { return is_app_frame(model, frame); });
  if (top == thrown->frames.begin()) return {};
  std::vector<logic::Rule> rules;
  for (const std::size_t index : nullable_arguments(model, place_frame(model, *top), top[-1].method))
    rules.push_back(throws_for_null(top[-1].method, index));
  return rules;
}

program::Register null_argument_of(const model::System& system, const model::Assertion& assertion) {
  if (!assertion.check.starts_with(kNullArgument)) return {};
  return argument_of(std::get<program::Invoke>(system.model().operation(assertion.point)),
                     system.rules()[assertion.rule].target.arguments.size() - 1);
}

}  // namespace hindsight::workspace
