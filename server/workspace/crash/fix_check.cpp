#include "workspace/crash/fix_check.h"

#include <algorithm>

#include <fmt/format.h>

#include "model/line_questions.h"
#include "model/naming.h"
#include "support/error.h"
#include "workspace/crash/frames.h"
#include "workspace/crash/suspects.h"

namespace hindsight::workspace {
namespace {

using PointsByMethod = std::map<std::string, std::vector<model::Point>>;

std::string receiver_at(const model::Model& model, model::Point point) {
  const program::Register holder = model::dereferenced_by(model.operation(point));
  return holder ? model::source_name(model, point.method, holder) : "";
}

PointsByMethod find_lookalikes(const model::Model& model, const Crash& crash) {
  PointsByMethod found;
  for (const model::MethodId method : model.procedures.ids()) {
    const model::Procedure& procedure = model.procedures[method];
    if (!procedure.reachable || procedure.role != model::Procedure::Role::Declared) continue;
    for (model::Point point{method, 0}; point.pc < procedure.code.size(); ++point.pc) {
      const bool is_told_apart = !crash.member.empty() || model::dereferenced_by(model.operation(point));
      if (is_told_apart && member_at(model, point) == crash.member && receiver_at(model, point) == crash.receiver)
        found[stable_name(model, method)].push_back(point);
    }
  }
  return found;
}

class FixChecker {
 public:
  FixChecker(const Crash& crash, const model::System& system) : crash_(crash), system_(system), model_(system.model()) {
    PointsByMethod lookalikes = find_lookalikes(model_, crash);
    is_rewritten_ = lookalikes[crash.method].size() < earlier_count(crash.method) || earlier_count(crash.method) == 0;
    for (const auto& [method, points] : lookalikes) {
      if (method == crash.method || points.size() > earlier_count(method)) points_.insert(points.begin(), points.end());
    }
  }

  std::vector<model::Assertion> assertions() const {
    std::vector<model::Assertion> found;
    if (crash_.assertion.asks_reach()) {
      for (const model::Point point : points_) found.push_back(model::reach_question(model_, point));
      return found;
    }
    std::set<std::string> files{crash_.assertion.location.file};
    for (const model::Point point : points_) files.insert(model_.locate(point).file);
    for (const std::string& file : files) {
      for (model::Assertion& one : all_assertions_in(system_, file, crash_.assertion.even_if_caught)) {
        if (one.location.file == file && (is_same(one) || is_replacement(one))) found.push_back(std::move(one));
      }
    }
    return found;
  }

  /// The result where no assertion is left.
  Result vanished() const {
    const model::Location& old = crash_.assertion.location;
    const std::vector<model::MethodId> methods = model::methods_in(model_, old.file);
    if (methods.empty() && points_.empty()) {
      throw InputError(
          fmt::format("the build after --fixed has no code from {}, and nothing like the line that crashed. "
                      "Is it the same app? If it is shrunk, give its --fixed-mapping",
                      old.file));
    }
    const auto same = std::ranges::find(methods, crash_.method, [&](auto one) { return stable_name(model_, one); });
    const model::Point point =
        !points_.empty() ? *points_.begin() : model::Point{same != methods.end() ? *same : methods.front()};
    Result result{.assertion = {.check = crash_.assertion.check,
                                .location = model_.locate(point),
                                .subject = crash_.assertion.subject,
                                .fingerprint = crash_.assertion.fingerprint,
                                .point = point}};
    if (crash_.assertion.asks_reach()) {
      result.outcome =
          undecided(fmt::format("no rule says when {} is thrown, and the code has changed", crash_.exception));
    } else {
      result.outcome = {.verdict = engine::Verdict::Refuted,
                        .message = points_.empty()
                                       ? fmt::format("the use of `{}` that failed is gone", crash_.assertion.subject)
                                       : fmt::format("`{}` cannot fail here, or the app catches the exception",
                                                     crash_.assertion.subject)};
    }
    return result;
  }

 private:
  std::size_t earlier_count(const std::string& method) const {
    const auto found = crash_.lookalikes.find(method);
    return found != crash_.lookalikes.end() ? found->second : 0;
  }

  bool is_same(const model::Assertion& one) const {
    return points_.contains(one.point) && one.failure == crash_.assertion.failure;
  }

  /// A fix may only trade the crash for another, as `requireActivity()` for `getActivity()` does.
  bool is_replacement(const model::Assertion& one) const {
    if (!is_rewritten_ || one.location.file != crash_.assertion.location.file) return false;
    const std::string method = stable_name(model_, one.point.method);
    if (method != crash_.method && crash_.methods.contains(method) && crash_.fingerprints.contains(one.fingerprint))
      return false;
    const bool is_alike = one.failure == crash_.assertion.failure &&
                          (one.subject == crash_.assertion.subject ||
                           (!crash_.member.empty() && member_at(model_, one.point) == crash_.member));
    const bool is_usual = one.check != model::kDereference && one.check != model::kUnsetField;
    return is_alike ||
           ((is_usual || one.check == crash_.assertion.check) && !crash_.fingerprints.contains(one.fingerprint) &&
            (method == crash_.method || !crash_.methods.contains(method)));
  }

  const Crash& crash_;
  const model::System& system_;
  const model::Model& model_;
  /// The lookalikes in the method that crashed, and in any that has gained one.
  std::set<model::Point> points_;
  /// The method has lost one.
  bool is_rewritten_ = false;
};

}  // namespace

Crash describe_crash(const model::System& system, const model::Assertion& assertion, std::string exception) {
  const model::Model& model = system.model();
  Crash crash{.assertion = assertion,
              .exception = std::move(exception),
              .method = stable_name(model, assertion.point.method),
              .member = std::string(member_at(model, assertion.point)),
              .receiver = receiver_at(model, assertion.point)};
  for (const auto& [method, points] : find_lookalikes(model, crash)) crash.lookalikes[method] = points.size();
  for (const model::MethodId method : model::methods_in(model, assertion.location.file))
    crash.methods.insert(stable_name(model, method));
  for (const model::Assertion& one : all_assertions_in(system, assertion.location.file, assertion.even_if_caught))
    crash.fingerprints.insert(one.fingerprint);
  return crash;
}

std::vector<Result> check_fix(const Crash& crash, const model::System& system, const Decide& decide) {
  const FixChecker checker(crash, system);
  std::vector<Result> results;
  std::ranges::transform(checker.assertions(), std::back_inserter(results), decide);
  for (Result& result : results) {
    if (crash.was_refuted && result.outcome.verdict == engine::Verdict::Refuted)
      result.outcome = undecided("the line is refuted, but so it was in the build that crashed: explain that first");
  }
  if (results.empty()) results.push_back(checker.vanished());
  const bool is_impossible =
      std::ranges::all_of(results, [](const Result& one) { return one.outcome.verdict == engine::Verdict::Refuted; });
  for (Result& result : results) {
    std::string& message = result.outcome.message;
    if (is_impossible) message.insert(0, "the crash is now impossible: ");
    if (result.outcome.verdict != engine::Verdict::Alarm) continue;
    message = result.assertion.asks_reach()
                  ? fmt::format("the line where {} was thrown is still reached", crash.exception)
                  : "a crash remains: " + message;
  }
  return results;
}

}  // namespace hindsight::workspace
