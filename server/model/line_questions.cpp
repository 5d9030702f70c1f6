#include "model/line_questions.h"

#include <algorithm>
#include <cstdlib>
#include <set>

#include <fmt/format.h>

#include "support/hash.h"

namespace hindsight::model {
namespace {

int line_at(const Procedure& procedure, Pc pc) { return static_cast<int>(procedure.body().code[pc].line); }

/// Adds the point, and the calls through which its code also runs elsewhere.
void add_with_copies(const Model& model, Point point, std::set<Point>& points) {
  if (!points.insert(point).second) return;
  for (const Point call : inlined_calls_of(model, point.method)) add_with_copies(model, call, points);
}

std::string why_no_code(const Model& model, const std::vector<MethodId>& methods, int line) {
  std::set<int> lines;
  for (const MethodId method : methods) {
    for (const program::Instruction& instruction : model.procedures[method].body().code) {
      if (instruction.line != 0) lines.insert(static_cast<int>(instruction.line));
    }
  }
  if (lines.empty()) return "the app was built without line numbers, or needs its --mapping";
  const int closest = std::ranges::min(lines, {}, [&](int other) { return std::abs(other - line); });
  return fmt::format(
      "that line has no code in this build, and the nearest that has is {}. If that is a surprise, rebuild the app",
      closest);
}

}  // namespace

std::vector<MethodId> methods_in(const Model& model, const std::string& file) {
  const CheckSelection::Line whole{.file = file};
  std::vector<MethodId> methods;
  for (const MethodId method : model.procedures.ids()) {
    const Procedure& procedure = model.procedures[method];
    if (procedure.role == Procedure::Role::Declared && procedure.owner->origin != program::Origin::Lambda &&
        whole.is_in(*procedure.owner))
      methods.push_back(method);
  }
  return methods;
}

std::vector<Point> starts_of_line(const Model& model, MethodId method, int line) {
  const Procedure& procedure = model.procedures[method];
  std::vector<Point> starts;
  std::vector<bool> seen(procedure.code.size());
  for (std::vector<Pc> pending{0}; !pending.empty();) {
    const Pc pc = pending.back();
    pending.pop_back();
    if (seen[pc]) continue;
    seen[pc] = true;
    if (line == 0 || line_at(procedure, pc) == line) {
      starts.push_back({method, pc});
    } else {
      for_each_successor(procedure.body(), pc, [&](Pc next) { pending.push_back(next); });
      for_each_handler(procedure.body(), pc, [&](const program::Handler& one) { pending.push_back(one.target); });
    }
  }
  std::ranges::sort(starts);
  return starts;
}

std::vector<Point> inlined_calls_of(const Model& model, MethodId method) {
  const program::Method* callee = model.procedures[method].source;
  // Every call of a method is inlined, or none is. Of those that the framework calls too, only a getter can be.
  const Procedure& own = model.procedures[method];
  if (!own.callers.empty() || (own.reachable && !callee->name.view().starts_with("get"))) return {};
  const auto is_call = [&](const program::Operation& operation) {
    const auto* call = std::get_if<program::Invoke>(&operation);
    return call != nullptr && call->method.name == callee->name &&
           model.hierarchy.resolve(call->method).member == callee;
  };
  std::vector<Point> calls;
  for (const MethodId caller : model.procedures.ids()) {
    const Procedure& procedure = model.procedures[caller];
    if (procedure.role != Procedure::Role::Declared || !procedure.source->decode ||
        std::ranges::any_of(procedure.body().code, is_call, &program::Instruction::operation))
      continue;
    const program::Body written = procedure.source->decode();
    for (Pc pc = 0; pc < written.code.size(); ++pc) {
      if (!is_call(written.code[pc].operation)) continue;
      const auto copy = std::ranges::find(procedure.code.origins, pc);
      if (copy != procedure.code.origins.end())
        calls.push_back({caller, static_cast<Pc>(copy - procedure.code.origins.begin())});
    }
  }
  return calls;
}

Assertion reach_question(const Model& model, Point point) {
  Assertion question{.check = kReach,
                     .location = model.locate(point),
                     .subject = "the line",
                     .failure = Assertion::Failure::AssertFails,
                     .point = point,
                     .even_if_caught = true};
  const std::uint64_t method =
      mix(mix(mix(0, question.check), question.location.method), question.location.method_index);
  question.fingerprint = fmt::format("{:016x}", mix(method, std::uint64_t{point.pc}));
  return question;
}

std::vector<Assertion> reach_questions(const System& system, const CheckSelection::Line& line) {
  const Model& model = system.model();
  std::set<Point> points;
  for (const MethodId method : methods_in(model, line.file)) {
    for (const Point start : starts_of_line(model, method, line.line)) add_with_copies(model, start, points);
  }
  const auto is_dead = [&](Point point) { return !model.procedures[point.method].reachable; };
  if (!std::ranges::all_of(points, is_dead)) std::erase_if(points, is_dead);
  std::vector<Assertion> questions;
  for (const Point point : points) questions.push_back(reach_question(model, point));
  return questions;
}

std::string why_nothing_to_check(const System& system, const CheckSelection::Line& line) {
  const Model& model = system.model();
  const std::vector<MethodId> methods = methods_in(model, line.file);
  if (methods.empty()) return "no app code comes from a file of that name. `hindsight inspect` shows what is app code";
  const std::vector<Assertion> questions = reach_questions(system, line);
  if (questions.empty()) return why_no_code(model, methods, line.line);
  const Location& first = questions.front().location;
  if (!model.procedures[questions.front().point.method].reachable)
    return fmt::format("the line is unreachable, since no callback leads to {}", first.method);
  if (first.line != line.line)
    return fmt::format("its code is checked where it is called, as at {}:{}", first.file, first.line);
  if (!find_assertions(system, {.at = line, .even_if_caught = true}).empty())
    return "what can fail on that line is caught, or its check is not selected";
  return "it uses no value that could be null, and no rule says when a call on it throws";
}

}  // namespace hindsight::model
