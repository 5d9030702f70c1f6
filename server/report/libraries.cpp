#include "report/libraries.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/report.h"
#include "report/wording.h"

namespace hindsight::report {

using model::UndescribedLibrary;

std::vector<UndescribedLibrary> count_alarms(std::vector<UndescribedLibrary> libraries,
                                             const std::vector<Entry>& entries) {
  for (UndescribedLibrary& library : libraries) {
    const auto enters = [&](const engine::Step& step) {
      return step.kind == logic::MessageKind::Callback && library.entries.contains(step.location.method);
    };
    library.alarms = static_cast<std::size_t>(std::ranges::count_if(entries, [&](const Entry& entry) {
      return entry.is(engine::Verdict::Alarm) && std::ranges::any_of(entry.outcome.witness.steps, enters);
    }));
  }
  return libraries;
}

void add_alarms(std::vector<UndescribedLibrary>& whole, const std::vector<UndescribedLibrary>& shard) {
  for (const UndescribedLibrary& library : shard) {
    const auto known = std::ranges::find(whole, library.name, &UndescribedLibrary::name);
    if (known == whole.end()) {
      whole.push_back(library);
    } else {
      known->alarms += library.alarms;
    }
  }
}

std::optional<std::string> warn_of_undescribed(std::vector<UndescribedLibrary> libraries) {
  if (libraries.empty()) return std::nullopt;
  std::ranges::stable_sort(libraries, std::greater<>(), &UndescribedLibrary::alarms);
  std::vector<std::string> named;
  named.reserve(libraries.size());
  for (const UndescribedLibrary& library : libraries)
    named.push_back(fmt::format("{} ({})", library.name, counted(library.alarms, "alarm")));
  return fmt::format(
      "no rule describes some callbacks of {}. They are taken to come at any time, and a misuse of the library itself "
      "is not checked; `hindsight inspect` lists them",
      fmt::join(named, ", "));
}

}  // namespace hindsight::report
