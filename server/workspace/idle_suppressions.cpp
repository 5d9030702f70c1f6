#include "workspace/idle_suppressions.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include <fmt/format.h>

#include "logic/trait.h"
#include "program/packages.h"
#include "support/spelling.h"
#include "workspace/loading.h"
#include "workspace/suppression.h"

namespace hindsight::workspace {
namespace {

using Fault = std::optional<std::string>;

constexpr std::string_view kNowProved = "what it selects is now proved, so it can be removed";
/// A comment above a statement misses a finding on its later lines.
constexpr int kNearbyLines = 3;

Fault fault_in_check(const std::string& check, const Run& run) {
  const std::vector<std::string_view> known = known_checks(run.rules);
  const auto switches_off = [&](const std::string& pattern) { return logic::matches_method(pattern, check); };
  if (std::ranges::count(known, check) > 0 || std::ranges::any_of(run.configuration.disabled, switches_off)) return {};
  const auto meant = nearest(check, known);
  return fmt::format("there is no check `{}`{}", check, meant ? fmt::format("; did you mean `{}`?", *meant) : "");
}

/// Whether this run would have the finding that a suppression for these checks is about. Another job may run others.
bool has_run(const std::vector<std::string>& checks, const Run& run) {
  const std::vector<std::string>& chosen = run.configuration.checks;
  const auto was_run = [&](const std::string& check) {
    if (!chosen.empty()) return std::ranges::count(chosen, check) > 0;
    return check == model::kNullField || check == model::kAssert ||
           std::ranges::any_of(run.verified, [&](const Verified& one) { return one.assertion->check == check; });
  };
  return run.is_whole && (checks.empty() ? chosen.empty() : std::ranges::all_of(checks, was_run));
}

Fault fault_in_writing(const IgnoreComment& comment, const Run& run) {
  if (comment.marker != kIgnoreMarker) return fmt::format("write `{}`, not `{}`", kIgnoreMarker, comment.marker);
  if (comment.reason.empty()) {
    return fmt::format("it gives no reason; write `{} CHECK: why this is acceptable`", kIgnoreMarker);
  }
  for (const std::string& check : comment.checks) {
    if (Fault fault = fault_in_check(check, run)) return fault;
  }
  return {};
}

Fault fault_in_place(const IgnoreComment& comment, int line, const std::string& file, const Run& run) {
  Fault fault;
  bool is_proved = false;
  for (const Verified& one : run.verified) {
    if (one.assertion->location.file != file || std::abs(one.line - line) > kNearbyLines) continue;
    const bool is_covered = comment.covers(one.assertion->check);
    if (one.line == line && is_covered) {
      if (one.may_fail) return {};
      is_proved = true;
    } else if (one.may_fail && one.line == line) {
      fault = fmt::format("the finding on line {} is of the check `{}`", line, one.assertion->check);
    } else if (one.may_fail && is_covered && !fault) {
      fault = fmt::format("the finding is on line {}; write it at the end of that line, or just above", one.line);
    }
  }
  if (!has_run(comment.checks, run)) return {};
  if (is_proved) return std::string(kNowProved);
  return fault ? fault : fmt::format("line {} has no finding", line);
}

/// People copy `Ticker$1.run` from a witness, or write `Ticker.Inner` as Java does.
std::optional<std::string> full_method_name(const std::string& written, const Run& run) {
  const std::string tail = "." + program::dotted(written.substr(0, written.find('(')));
  for (const Verified& one : run.verified) {
    const std::string& method = one.assertion->location.method;
    const std::size_t start = ("." + program::dotted(method) + ".").find(tail + ".");
    if (start != std::string::npos) return method.substr(0, start + tail.size() - 1);
  }
  return std::nullopt;
}

Fault fault_in_table(const Suppression& table, const Run& run) {
  const auto selects = [&](const Suppression& selector, bool only_findings) {
    return std::ranges::any_of(run.verified, [&](const Verified& one) {
      return (one.may_fail || !only_findings) && matches(selector, *one.assertion);
    });
  };
  if (selects(table, true)) return {};
  if (Fault fault = table.check.empty() ? Fault() : fault_in_check(table.check, run)) return fault;
  if (!has_run(table.check.empty() ? std::vector<std::string>() : std::vector{table.check}, run)) return {};
  if (selects(table, false)) return std::string(kNowProved);
  if (!selects({.method = table.method}, false) && !table.method.empty()) {
    const auto meant = full_method_name(table.method, run);
    return fmt::format("nothing is checked in `{}`; {}", table.method,
                       meant ? fmt::format("did you mean `{}`?", *meant) : "`method` takes a name with its package");
  }
  if (!selects({.file = table.file}, false) && !table.file.empty()) {
    return fmt::format("nothing is checked in a file `{}`", table.file);
  }
  if (!selects({.fingerprint = table.fingerprint}, false) && !table.fingerprint.empty()) {
    return fmt::format("no assertion has the fingerprint `{}`; its code may have been renamed or removed",
                       table.fingerprint);
  }
  return "no finding matches all of its selectors";
}

}  // namespace

std::vector<IdleSuppression> idle_comments(std::string_view text, const std::string& file, const Run& run) {
  std::vector<IdleSuppression> idle;
  const LineIndex lines(text);
  for (std::size_t index = 0; index < lines.line_count(); ++index) {
    const std::optional<IgnoreComment> comment = ignore_comment_on(lines.line(index));
    if (!comment) continue;
    Fault fault = fault_in_writing(*comment, run);
    const bool works_in_part = comment->checks.size() > 1 && !comment->reason.empty() && fault;
    if (!fault) fault = fault_in_place(*comment, line_commented_on(lines, static_cast<int>(index) + 1), file, run);
    if (fault) idle.push_back({index, (works_in_part ? "" : "this comment suppresses nothing: ") + *fault});
  }
  return idle;
}

std::vector<IdleSuppression> idle_tables(const Run& run) {
  std::vector<IdleSuppression> idle;
  const std::vector<Suppression>& tables = run.configuration.suppressions;
  for (std::size_t index = 0; index < tables.size(); ++index) {
    if (const Fault fault = fault_in_table(tables[index], run)) {
      idle.push_back({index, "this table suppresses nothing: " + *fault});
    }
  }
  return idle;
}

}  // namespace hindsight::workspace
