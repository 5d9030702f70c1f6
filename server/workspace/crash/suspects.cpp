#include "workspace/crash/suspects.h"

#include <algorithm>
#include <functional>
#include <ranges>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "model/catching.h"
#include "model/line_questions.h"
#include "support/error.h"
#include "support/overloaded.h"
#include "workspace/crash/frames.h"
#include "workspace/crash/null_argument.h"
#include "workspace/loading.h"

namespace hindsight::workspace {
namespace {

using Failure = model::Assertion::Failure;

std::string_view last_name(std::string_view name) { return name.substr(name.rfind('.') + 1); }

bool says(const Throwable& thrown, std::string_view words) { return thrown.message.find(words) != std::string::npos; }

std::string frame_text(const StackFrame& frame) {
  const bool has_line = frame.names_source_file() && frame.line > 0;
  return fmt::format("{}.{}{}", frame.owner, frame.method,
                     has_line ? fmt::format("({}:{})", frame.file, frame.line) : "");
}

/// The model has these as instructions of their caller.
bool is_null_check(const StackFrame& frame) {
  return frame.owner == "kotlin.jvm.internal.Intrinsics" ||
         (frame.owner == "java.util.Objects" && frame.method == "requireNonNull");
}

bool reports_null(const Throwable& thrown) {
  return thrown.type.ends_with("NullPointerException") ||
         thrown.type.ends_with("UninitializedPropertyAccessException") || says(thrown, "Required value was null") ||
         says(thrown, "null cannot be cast") || says(thrown, " must not be null");
}

/// The method or field for which the runtime says that it found no object, in ART's words or HotSpot's.
std::string_view null_member(const Throwable& thrown) {
  if (!thrown.message.starts_with("Attempt to ") && !thrown.message.starts_with("Cannot ")) return {};
  std::string_view text = thrown.message;
  const std::size_t quote = text.find_first_of("'\"");
  if (quote == std::string_view::npos || text.substr(0, quote).ends_with("because ")) return {};
  text.remove_prefix(quote + 1);
  text = text.substr(0, text.find_first_of("('\""));
  const std::string_view member = text.substr(text.find_last_of(". ") + 1);
  // D8 and R8 write a check for null as this call.
  return member == "getClass" ? "" : member;
}

/// Keeps those that pass the test, if any does.
template <class Element, class Test>
void prefer(std::vector<Element>& elements, const Test& test) {
  if (std::ranges::any_of(elements, test)) std::erase_if(elements, std::not_fn(test));
}

class SuspectFinder {
 public:
  SuspectFinder(const model::System& system, const Throwable& thrown)
      : system_(system), model_(system.model()), thrown_(thrown) {}

  Suspects run() && {
    find_top_frame();
    found_.exception = thrown_.type.empty() ? "the exception" : last_name(thrown_.type);
    if (callee_ != nullptr) found_.thrower = fmt::format("{}.{}", last_name(callee_->owner), callee_->method);
    compare_with_build();
    find_failures();
    if (found_.assertions.empty()) ask_how_reached();
    const std::vector<model::Arrival> stack = arrivals_of(model_, frames_);
    for (model::Assertion& assertion : found_.assertions) {
      assertion.stack = stack;
      assertion.even_if_caught = assertion.asks_reach() || is_caught(assertion);
    }
    return std::move(found_);
  }

 private:
  /// A Kotlin getter that checks for null fails in its caller, where it was inlined.
  void find_top_frame() {
    for (std::span<const StackFrame> rest = thrown_.frames; !rest.empty(); rest = rest.subspan(1)) {
      const StackFrame& frame = rest.front();
      if (!is_app_frame(model_, frame)) {
        is_checked_ = is_checked_ || is_null_check(frame);
        if (frames_.empty()) callee_ = is_null_check(frame) ? nullptr : &frame;
        continue;
      }
      frames_ = rest;
      place_ = place_frame(model_, frame);
      if (place_.methods.size() != 1 || model::inlined_calls_of(model_, place_.methods.front()).empty()) break;
      is_checked_ = true;
    }
  }

  /// What the trace says that the failing instruction names.
  std::string_view member() const { return callee_ != nullptr ? callee_->method : null_member(thrown_); }

  std::vector<model::Point> points() const {
    std::vector<model::Point> all;
    for (const model::MethodId method : place_.methods) {
      for (program::Pc pc = 0; pc < model_.procedures[method].code.size(); ++pc) {
        if (place_.has(model_, {method, pc})) all.push_back({method, pc});
      }
    }
    return all;
  }

  bool names_member(model::Point point) const { return !member().empty() && member_at(model_, point) == member(); }
  bool has_member() const {
    return std::ranges::any_of(points(), [&](model::Point point) { return names_member(point); });
  }

  [[noreturn]] void refuse_build() const {
    throw InputError(
        fmt::format("the trace is of another build: {}. Give the build that crashed, with its --mapping if "
                    "it was shrunk; a later one goes after --fixed",
                    found_.mismatch));
  }

  void compare_with_build() {
    const StackFrame& top = frames_.front();
    if (place_.methods.empty()) {
      found_.mismatch = fmt::format("this one has no method {}.{}", top.owner, top.method);
      refuse_build();
    }
    if (place_.line == 0) {
      const bool has_lines = model_.locate({place_.methods.front(), 0}).line != 0;
      // Kotlin numbers the lines of inline functions past the end of the file.
      const bool may_be_inlined = top.file.ends_with(".kt") && is_past_code(top.line);
      if (has_lines && top.names_source_file() && top.line > 0 && !may_be_inlined)
        found_.mismatch = fmt::format("in this one, {}.{} has no code on line {}", top.owner, top.method, top.line);
    } else if (!member().empty() && !has_member()) {
      const int line = std::exchange(place_.line, 0);
      // R8 renames and inlines what a library's frames name, so only the runtime's own word counts against a line.
      if (has_member() || callee_ == nullptr) {
        found_.mismatch = fmt::format("in this one, line {} of {} does not use `{}`", line, top.file, member());
      }
      if (!has_member()) place_.line = line;
    }
  }

  bool is_past_code(int line) const {
    return std::ranges::all_of(model::methods_in(model_, file()), [&](model::MethodId method) {
      return std::ranges::all_of(model_.procedures[method].body().code,
                                 [&](const program::Instruction& one) { return static_cast<int>(one.line) < line; });
    });
  }

  std::string file() const { return model_.locate({place_.methods.front(), 0}).file; }

  bool throws_it(const model::Assertion& assertion) const {
    if (thrown_.type.empty()) return callee_ == nullptr || assertion.failure == Failure::CallThrows;
    if (assertion.failure == Failure::NullDereference) return callee_ == nullptr && reports_null(thrown_);
    if (assertion.failure == Failure::AssertFails)
      return callee_ == nullptr && thrown_.type.ends_with("AssertionError");
    const std::string& type = *system_.rules()[assertion.rule].thrown_type;
    const program::Program& program = model_.app->program;
    return last_name(program::dotted(type)) == last_name(program::dotted(thrown_.type)) ||
           model_.hierarchy.is_subtype(program.symbol(thrown_.type), program.symbol(type));
  }

  void find_failures() {
    std::vector<model::Assertion>& suspects = found_.assertions;
    suspects = all_assertions_in(system_, file(), true);
    const bool is_named = has_member();
    std::erase_if(suspects, [&](const model::Assertion& one) {
      return !place_.has(model_, one.point) || !throws_it(one) || (is_named && !names_member(one.point));
    });
    // Of the arguments, only one that the app can make null is a matter of order. A rule of the library's says more.
    std::erase_if(suspects, [&](const model::Assertion& one) {
      const program::Register argument = null_argument_of(system_, one);
      return argument && !system_.may_hold_null(one.point.method, argument);
    });
    prefer(suspects, [&](const model::Assertion& one) { return !null_argument_of(system_, one); });
    if (is_checked_ || (member().empty() && thrown_.message.find("array") == std::string::npos && is_kotlin())) {
      prefer(suspects, [&](const model::Assertion& one) {
        return std::holds_alternative<program::NullCheck>(model_.operation(one.point));
      });
    }
    prefer(suspects, [&](const model::Assertion& one) { return says(thrown_, " property " + one.subject + " has"); });
  }

  bool is_kotlin() const { return file().ends_with(".kt"); }

  void ask_how_reached() {
    std::vector<model::Point> places = points();
    std::erase_if(places, [&](model::Point point) {
      const auto* made = std::get_if<program::New>(&model_.operation(point));
      return !names_member(point) && (callee_ != nullptr || made == nullptr || made->type != thrown_.type);
    });
    if (places.empty() && !found_.mismatch.empty()) refuse_build();
    if (places.empty()) {
      for (const model::MethodId method : place_.methods)
        std::ranges::copy(model::starts_of_line(model_, method, place_.line), std::back_inserter(places));
    }
    for (const model::Point point : places) found_.assertions.push_back(model::reach_question(model_, point));
  }

  /// Crash reporters also list the exceptions that an app catches and logs.
  bool is_caught(const model::Assertion& assertion) const {
    const logic::TypeId type = model::failure_type(system_, assertion);
    return model::is_swallowed(system_, assertion.point, type) ||
           std::ranges::any_of(assertion.stack, [&](const model::Arrival& arrival) {
             return arrival.call && model::is_swallowed(system_, *arrival.call, type);
           });
  }

  const model::System& system_;
  const model::Model& model_;
  const Throwable& thrown_;
  /// From the top app frame on.
  std::span<const StackFrame> frames_;
  PlacedFrame place_;
  /// The library method that the top app frame had called, if the exception came out of one.
  const StackFrame* callee_ = nullptr;
  /// An explicit check for null threw.
  bool is_checked_ = false;
  Suspects found_;
};

bool looks_shrunk(const StackFrame& frame) {
  return !frame.names_source_file() && last_name(frame.owner).size() <= 3 && frame.method.size() <= 3;
}

}  // namespace

Suspects find_suspects(const model::System& system, const StackTrace& trace) {
  if (const Throwable* thrown = find_app_exception(system.model(), trace)) return SuspectFinder(system, *thrown).run();
  const Causes& first = trace.exceptions.front();
  const auto root =
      std::ranges::find_if(std::views::reverse(first), [](const auto& one) { return !one.frames.empty(); });
  throw InputError(fmt::format(
      "no frame of the trace is in this app's code; the top one is {}. {}", frame_text(root->frames.front()),
      std::ranges::any_of(root->frames, looks_shrunk)
          ? "Its names look obfuscated: give the build's mapping.txt with --mapping"
          : "It is of another app or another build, was cut short, or failed in the framework after the app's code had "
            "returned. `hindsight inspect` shows what counts as app code"));
}

std::vector<model::Assertion> all_assertions_in(const model::System& system, const std::string& file,
                                                bool even_if_caught) {
  const std::vector<std::string_view> checks = known_checks(system.rules());
  return model::find_assertions(system, {.checks = {checks.begin(), checks.end()},
                                         .at = model::CheckSelection::Line{.file = file},
                                         .even_if_caught = even_if_caught});
}

std::string_view member_at(const model::Model& model, model::Point point) {
  return match(
      model.operation(point), [](const program::Invoke& op) { return op.method.name.view(); },
      [](const program::LoadField& op) { return op.field.name.view(); },
      [](const program::StoreField& op) { return op.field.name.view(); },
      [](const program::New& op) { return op.type.view(); }, [](const auto&) { return std::string_view(); });
}

}  // namespace hindsight::workspace
