#include "report/text.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/story.h"
#include "report/wording.h"
#include "support/text.h"
#include "workspace/folders.h"

namespace hindsight::report {
namespace {

/// Select Graphic Rendition parameters.
enum class Ink { Plain = 0, Bold = 1, Faint = 2, Red = 31, Green = 32, Yellow = 33 };

/// One long cell should not push the other rows off the screen, so it gets a line of its own.
constexpr std::size_t kWidestColumn = 64;
constexpr std::size_t kLineWidth = 100;
/// Unless the report is verbose, more unknowns or unreachable lines than this are only counted.
constexpr std::size_t kMostListed = 10;
/// Of the alarms that are counted, or that share a cause, so many are named.
constexpr std::size_t kMostNamed = 3;

/// One line of a witness.
struct Row {
  std::string number;
  std::string callback;
  std::string deed;
  std::string place;
  bool folded = false;
};

void add_rows(const Scene& scene, std::size_t number, std::vector<Row>& rows) {
  Row row{.number = fmt::format("{}.", number), .callback = scene.prefix() + printable(scene.title())};
  if (scene.deeds.empty()) {
    row.place = short_place(scene.location());
    rows.push_back(row);
  }
  for (const Deed& deed : scene.deeds) {
    row.deed = printable(deed.text);
    row.place = short_place(deed.location);
    rows.push_back(std::exchange(row, {}));
  }
}

std::vector<Row> witness_rows(const engine::Witness& witness, bool folding) {
  const std::vector<Scene> scenes = tell(witness);
  std::vector<Row> rows;
  std::size_t told = 0;
  for (const std::span<const Scene> run : fold(scenes)) {
    if (folding && run.size() > 1) {
      const std::string numbers = fmt::format("{}-{}.", told + 1, told + run.size());
      rows.push_back({.number = numbers, .callback = run.front().prefix() + name_callbacks(run), .folded = true});
      told += run.size();
    } else {
      for (const Scene& scene : run) add_rows(scene, ++told, rows);
    }
  }
  return rows;
}

std::size_t column_width(const std::vector<Row>& rows, std::string Row::* cell) {
  std::size_t width = 0;
  for (const Row& row : rows) {
    const std::size_t length = count_characters(row.*cell);
    if (length <= kWidestColumn && (!row.folded || cell == &Row::number)) width = std::max(width, length);
  }
  return width;
}

std::vector<std::string> notes_on(const engine::Outcome& alarm) {
  std::vector<std::string> notes;
  for (const engine::Listener& listener : alarm.witness.listeners) {
    const auto is_entered = [&](const engine::Step& step) {
      return step.kind == logic::MessageKind::Callback && !step.filler && step.object == listener.object;
    };
    if (std::ranges::any_of(alarm.witness.steps, is_entered))
      notes.push_back(fmt::format("{} is {}", listener.object, explain_listener(listener)));
  }
  if (!notes.empty()) notes = {fmt::to_string(fmt::join(notes, "; "))};
  if (alarm.hidden_by) notes.push_back(fmt::format("in this order, {} crashes first", short_place(*alarm.hidden_by)));
  std::ranges::move(exemptions(alarm.witness), std::back_inserter(notes));
  return notes;
}

const char* label_of(const Entry& alarm) { return alarm.assertion.check == model::kReach ? "reached" : "alarm"; }

class TextWriter {
 public:
  TextWriter(const Report& report, const TextStyle& style) : report_(report), style_(style) {}

  std::string write() && {
    std::vector<AlarmGroup> groups = group_alarms(report_);
    const auto unlikely = std::ranges::find_if_not(groups, [&](const AlarmGroup& group) { return is_shown(group); });
    const std::span<const AlarmGroup> shown(groups.begin(), unlikely);
    for (const AlarmGroup& group : shown) write_group(group);
    for (const Entry& entry : report_.entries) write_other(entry);
    end_paragraph();
    write_checks(shown);
    write_counts({unlikely, groups.end()});
    write_summary();
    return std::move(text_);
  }

 private:
  std::string paint(Ink ink, std::string_view words) const {
    if (!style_.colour || ink == Ink::Plain) return printable(words);
    return fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(ink), printable(words));
  }

  void line(std::string_view words, Ink ink = Ink::Plain) { text_ += paint(ink, words) + '\n'; }

  void end_paragraph() {
    if (!text_.empty() && !text_.ends_with("\n\n")) text_ += '\n';
  }

  void paragraph(const std::string& prose, const std::string& indent) {
    for (const std::string& part : wrap(prose, kLineWidth - indent.size())) line(indent + part, Ink::Faint);
  }

  std::string place(const model::Location& location) const {
    if (location.line <= 0) return location.method;
    std::string path = report_.path_of(location);
    if (!style_.base.empty() && report_.sources.contains(location.file)) {
      path = workspace::shown_path(style_.base / path).string();
    }
    return fmt::format("{}:{}", path, location.line);
  }

  void headline(const Entry& entry, Ink ink, std::string_view label, std::string_view message) {
    text_ += fmt::format("{}: {}: {} {}\n", paint(Ink::Bold, place(entry.assertion.location)), paint(ink, label),
                         printable(message), paint(Ink::Faint, "[" + entry.assertion.check + "]"));
  }

  bool is_shown(const AlarmGroup& group) const {
    return style_.verbose || style_.every_alarm || group.front()->outcome.is_at_least(engine::Likelihood::Likely);
  }
  bool is_listed(std::size_t count) const { return style_.verbose || count <= kMostListed; }

  void write_group(const AlarmGroup& group) {
    write_alarm(*group.front());
    const std::span others = std::span(group).subspan(1);
    if (!others.empty()) {
      line(fmt::format("  {} with the same cause ({}):", counted(others.size(), "more alarm"),
                       group.front()->outcome.witness.cause));
    }
    const std::size_t listed = style_.verbose || others.size() <= kMostNamed + 1 ? others.size() : kMostNamed;
    for (const Entry* alarm : others.first(listed)) {
      if (style_.verbose) {
        end_paragraph();
        write_alarm(*alarm);
      } else {
        headline(*alarm, Ink::Red, label_of(*alarm), alarm->outcome.message);
      }
    }
    if (listed < others.size()) line(fmt::format("  and {} more", others.size() - listed), Ink::Faint);
    end_paragraph();
  }

  void write_alarm(const Entry& alarm) {
    const engine::Outcome& outcome = alarm.outcome;
    headline(alarm, Ink::Red, label_of(alarm), outcome.message);
    write_story(outcome);
    write_rows(witness_rows(outcome.witness, !style_.verbose));
    if (!outcome.replayed) line(fmt::format("  {}", kNotReplayed), Ink::Yellow);
    for (const std::string& note : notes_on(outcome)) line("  note: " + note, Ink::Faint);
    for (const engine::Note& guard : outcome.weak_guards) remark(guard.text, guard.location, Ink::Yellow);
    if (outcome.fix) remark(explain_fix(*outcome.fix), outcome.fix->location, Ink::Green);
    if (!style_.verbose) return;
    line("  fingerprint: " + alarm.assertion.fingerprint, Ink::Faint);
    line("  history, for `hindsight replay`:", Ink::Faint);
    for (const std::string& message : alarm.history) line("    " + message);
  }

  /// How likely it is, and what a person does.
  void write_story(const engine::Outcome& outcome) {
    std::string story = explain_reproduction(outcome.witness);
    if (outcome.likelihood == engine::Likelihood::Likely) {
      story = explain_likelihood(outcome) + (story.empty() ? "" : ": " + story);
    } else if (outcome.likelihood) {
      line("  " + explain_likelihood(outcome), Ink::Yellow);
    }
    if (!story.empty()) line("  " + story);
  }

  void remark(std::string_view words, const model::Location& location, Ink ink) {
    text_ += fmt::format("  {}  {}\n", paint(ink, words), paint(Ink::Faint, short_place(location)));
  }

  void write_rows(const std::vector<Row>& rows) {
    const std::size_t numbers = column_width(rows, &Row::number);
    const std::size_t callbacks = column_width(rows, &Row::callback);
    const std::size_t deeds = column_width(rows, &Row::deed);
    for (const Row& row : rows) {
      if (row.folded) {
        line(fmt::format("  {:>{}} {}", row.number, numbers, row.callback), Ink::Faint);
      } else {
        std::string text = fmt::format("  {:>{}} ", row.number, numbers);
        std::size_t column = text.size();
        for (const auto& [cell, width] : {std::pair(&row.callback, callbacks), std::pair(&row.deed, deeds)}) {
          column += width + 2;
          text += count_characters(*cell) <= width ? fmt::format("{:<{}}  ", *cell, width)
                                                   : fmt::format("{}\n{:{}}", *cell, "", column);
        }
        text_ += text + paint(Ink::Faint, row.place) + '\n';
      }
    }
  }

  /// Everything but an alarm that fails the run.
  void write_other(const Entry& entry) {
    const engine::Outcome& outcome = entry.outcome;
    if (entry.is_accepted()) {
      if (!style_.verbose) return;
      headline(entry, Ink::Faint, "accepted", fmt::format("{} ({})", outcome.message, explain_acceptance(entry)));
    } else if (entry.is(engine::Verdict::Unknown)) {
      if (report_.interrupted && outcome.reason == workspace::kInterrupted && !style_.verbose) return;
      if (!is_listed(total_.unknown)) return;
      headline(entry, Ink::Yellow, "unknown", outcome.message);
      line("  " + explain_unknown(outcome), Ink::Faint);
    } else if (!entry.is_finding()) {
      const bool is_asked = entry.assertion.check == model::kReach;
      const bool is_vacuous = outcome.unreachable && !is_asked;
      if (is_vacuous ? !is_listed(total_.unreachable) : !is_asked && !style_.verbose) return;
      if (is_vacuous) headline(entry, Ink::Yellow, "warning", kUnreachable);
      if (!is_vacuous) headline(entry, Ink::Green, "refuted", outcome.message);
      if (!outcome.rules.empty()) line(fmt::format("  by the rules {}", fmt::join(outcome.rules, ", ")), Ink::Faint);
      if (!style_.verbose) return;
      for (const std::string& assumption : outcome.assumes) line("  assumes: " + assumption, Ink::Faint);
    }
  }

  /// A rule's doc comment says what the crash is and how to fix it.
  void write_checks(std::span<const AlarmGroup> groups) {
    std::set<std::string> checks;
    for (const AlarmGroup& group : groups) {
      for (const Entry* alarm : group) checks.insert(alarm->assertion.check);
    }
    for (const std::string& check : checks) {
      const std::string description = report_.rules.contains(check) ? report_.describe(check) : "";
      if (description.empty()) continue;
      line("[" + check + "]");
      paragraph(description, "  ");
    }
    end_paragraph();
  }

  /// What the report leaves out.
  void write_counts(std::span<const AlarmGroup> unlikely) {
    std::map<engine::Likelihood, std::size_t> alarms;
    std::vector<std::string> places;
    for (const AlarmGroup& group : unlikely) {
      for (const Entry* alarm : group) ++alarms[*alarm->outcome.likelihood];
      if (places.size() <= kMostNamed)
        places.push_back(places.size() < kMostNamed ? short_place(group.front()->assertion.location) : "...");
    }
    std::vector<std::string> parts;
    for (const auto& [likelihood, count] : alarms)
      parts.push_back(counted(count, fmt::format("{} alarm", name_of(likelihood))));
    if (!parts.empty()) parts = {fmt::format("{} ({})", fmt::join(parts, " and "), fmt::join(places, ", "))};
    if (!is_listed(total_.unknown) && !report_.interrupted) parts.push_back(counted(total_.unknown, "unknown"));
    if (!parts.empty()) line(fmt::format("Not shown without `--verbose`: {}.", fmt::join(parts, "; ")), Ink::Yellow);
  }

  void write_summary() {
    const Tally& total = total_;
    for (const std::string& warning : all_warnings(report_)) line("warning: " + warning, Ink::Yellow);
    if (report_.interrupted) line(kInterruptedRun, Ink::Yellow);
    const std::string part =
        report_.shard ? fmt::format("Shard {}/{}, ", report_.shard->index, report_.shard->count) : "";
    line(part + summarise(total) + ".", total.alarms + total.unknown + total.unreachable == 0 ? Ink::Green : Ink::Bold);
    if (total.assertions == 0 && !report_.shard) line(kNoAssertions);
    if (total.refuted > 0) write_assumptions();
  }

  void write_assumptions() {
    const auto assuming = static_cast<std::size_t>(
        std::ranges::count_if(report_.entries, [](const Entry& entry) { return !entry.outcome.assumes.empty(); }));
    std::string prose(kAssumptions);
    if (assuming > 0 && !style_.verbose) {
      prose += fmt::format(" `--verbose` lists what else {} {}.", counted(assuming, "proof"),
                           assuming == 1 ? "assumes" : "assume");
    }
    paragraph(prose, "");
  }

  const Report& report_;
  const TextStyle& style_;
  const Tally total_ = tally(report_);
  std::string text_;
};

}  // namespace

std::string to_text(const Report& report, const TextStyle& style) { return TextWriter(report, style).write(); }

}  // namespace hindsight::report
