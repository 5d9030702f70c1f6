#pragma once

// Words that every format for people shares.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/report.h"

namespace hindsight::report {

/// What every refutation takes for granted. Each has its own `Outcome::assumes` besides.
inline constexpr std::string_view kAssumptions =
    "A refuted line is free of the failure that its check names, and may still fail in another way. Every proof "
    "assumes that the rules are true, and that reflection and native code do not write the app's fields.";

inline constexpr std::string_view kNotReplayed =
    "not replayed: the rules allow this order, but a run of the code along it did not confirm the failure";

inline constexpr std::string_view kUnreachable =
    "no order of callbacks reaches this line: unless it is dead code, a rule is missing or false, or a callback is "
    "never registered";

inline constexpr std::string_view kInterruptedRun =
    "Interrupted: the assertions that were not yet decided count as unknown.";

inline constexpr std::string_view kNoAssertions =
    "No check applies to any line of the app's code. `hindsight inspect` shows what counts as app code.";

/// `1 alarm`, `2 alarms`.
std::string counted(std::size_t count, std::string_view noun, std::string_view plural_ending = "s");

/// `12 assertions: 2 alarms (1 replayed), 1 unknown, 9 refuted`.
std::string summarise(const Tally& total);

/// How many lines no history reaches, where, and the usual causes. Nothing if there is no such line.
std::optional<std::string> warn_of_unreachable(const Report& report);

/// Those of the input, then that of unreachable lines.
std::vector<std::string> all_warnings(const Report& report);

/// What ran out, and how far the search got.
std::string explain_unknown(const engine::Outcome& outcome);

/// `likely`, or `rare: only if a tap lands after onStop`. Empty for an alarm that was not assessed.
std::string explain_likelihood(const engine::Outcome& outcome);

/// What a person does, as one paragraph. It may be empty.
std::string explain_reproduction(const engine::Witness& witness);

/// `Fix, proved: ...`, without its place.
std::string explain_fix(const engine::Fix& fix);

/// `the click listener at Feed.java:40`.
std::string explain_listener(const engine::Listener& listener);

/// Why a finding does not fail the run.
std::string explain_acceptance(const Entry& entry);

/// `Ticker.java:14`, or `Ticker.onStop` if the app has no lines.
std::string short_place(const model::Location& location);

/// The words of `prose` in lines of at most `width` bytes, unless one word is longer.
std::vector<std::string> wrap(std::string prose, std::size_t width);

/// Valid UTF-8 that a terminal shows and does not obey: control characters, line ends, marks that reorder text and
/// stray bytes become escapes. All text from an app, a rule or a stored report goes through it.
std::string printable(std::string_view text);

/// The same for text of several lines, which keeps its line feeds and tabs.
std::string printable_lines(std::string_view text);

}  // namespace hindsight::report
