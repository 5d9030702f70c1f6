#include "report/html.h"

#include <functional>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "report/markup.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

constexpr std::string_view kPage = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hindsight: {app}</title>
<style>{style}</style>
<header><h1>Hindsight report</h1><p class="faint"><code>{app}</code></p></header>
<main>
{body}</main>
<footer><p>{assumptions}</p><p>Hindsight {version}. {summary}.</p></footer>
</html>
)";

class PageWriter {
 public:
  explicit PageWriter(const Report& report) : report_(report), total_(tally(report)) {}

  std::string write() && {
    write_counts();
    write_notices();
    if (total_.alarms > 0) body_ += "<h2 id=\"alarms\">Alarms</h2>\n";
    for (const AlarmGroup& group : group_alarms(report_)) write_group(group);
    write_tables();
    write_rules();
    const std::string app = escape(fmt::format("{}", fmt::join(report_.app, ", ")));
    return fmt::format(kPage, fmt::arg("app", app), fmt::arg("style", style_sheet()), fmt::arg("body", body_),
                       fmt::arg("assumptions", kAssumptions), fmt::arg("version", escape(report_.version)),
                       fmt::arg("summary", summarise(total_)));
  }

 private:
  std::string place(const model::Location& location) const {
    if (location.line <= 0) return escape(location.method);
    return fmt::format("{}:{}", escape(report_.path_of(location)), location.line);
  }

  std::string rule_link(const std::string& name) const {
    if (!report_.rules.contains(name)) return "<code>" + escape(name) + "</code>";
    return fmt::format(R"(<a href="#rule-{0}"><code>{0}</code></a>)", escape(name));
  }

  std::string rests_on(const Entry& entry) const {
    std::string links;
    for (const std::string& rule : entry.outcome.rules) links += (links.empty() ? "" : ", ") + rule_link(rule);
    std::string assumptions;
    for (const std::string& assumption : entry.outcome.assumes) assumptions += "<li>" + prose(assumption);
    if (assumptions.empty()) return links.empty() ? "The code alone" : links;
    return fmt::format(R"({}<div class="assumes">It assumes:<ul>{}</ul></div>)", links, assumptions);
  }

  void write_counts() {
    const auto tile = [&](const char* target, const char* tone, std::size_t count, const char* label) {
      body_ += count == 0 ? fmt::format("<span><b>0</b>{}</span>", label)
                          : fmt::format(R"(<a href="#{}" class="{}"><b>{}</b>{}</a>)", target, tone, count, label);
    };
    body_ += R"(<nav class="counts">)";
    tile("alarms", "alarm", total_.alarms, total_.alarms == 1 ? "alarm: can fail" : "alarms: can fail");
    tile("unknown", "unknown", total_.unknown, "unknown: not decided");
    tile("refuted", "refuted", total_.refuted - total_.unreachable, "refuted: the check holds");
    if (total_.unreachable > 0) tile("unreachable", "unknown", total_.unreachable, "unreachable: not checked");
    if (const std::size_t accepted = total_.suppressed + total_.baselined) tile("accepted", "", accepted, "accepted");
    body_ += "</nav>\n";
  }

  void write_notices() {
    const auto notice = [&](std::string_view text) { body_ += "<p class=\"card unknown\">" + prose(text) + "</p>\n"; };
    for (const std::string& warning : all_warnings(report_)) notice(warning);
    if (report_.interrupted) notice(kInterruptedRun);
    if (report_.shard) notice(fmt::format("This is shard {} of {}.", report_.shard->index, report_.shard->count));
    if (total_.assertions == 0 && !report_.shard) notice(kNoAssertions);
  }

  void write_group(const AlarmGroup& group) {
    const Entry& first = *group.front();
    body_ += fmt::format("<article class=\"card alarm\" id=\"{}\"><h3>{}</h3>\n", escape(first.assertion.fingerprint),
                         prose(first.outcome.message));
    write_alarm(first);
    for (const Entry* alarm : std::span(group).subspan(1)) {
      body_ += fmt::format(R"(<details class="more" id="{}"><summary>Same cause: {} at <code>{}</code></summary>)",
                           escape(alarm->assertion.fingerprint), prose(alarm->outcome.message),
                           escape(short_place(alarm->assertion.location)));
      write_alarm(*alarm);
      body_ += "</details>\n";
    }
    body_ += "</article>\n";
  }

  void write_alarm(const Entry& alarm) {
    const engine::Outcome& outcome = alarm.outcome;
    body_ += fmt::format(R"(<p class="faint"><code>{}</code> <span class="tag">{}</span>{}</p>)",
                         place(alarm.assertion.location), rule_link(alarm.assertion.check),
                         outcome.replayed ? R"(<span class="tag">replayed</span>)" : "");
    if (!alarm.excerpt.empty()) body_ += "<pre>" + escape(alarm.excerpt) + "</pre>";
    if (!outcome.witness.cause.empty()) body_ += "<p>Cause: " + prose(outcome.witness.cause) + ".</p>";
    body_ += sequence_diagram(outcome.witness, outcome.message);
    if (!outcome.replayed) body_ += fmt::format("<p class=\"faint\">This alarm was {}.</p>", kNotReplayed);
    for (const std::string& exemption : exemptions(outcome.witness)) {
      body_ += "<p class=\"faint\">The " + prose(exemption) + ".</p>";
    }
    body_ += fmt::format(
        "<details class=\"faint\"><summary>Whole history and fingerprint</summary><pre>{}</pre>"
        "<p>Fingerprint: <code>{}</code></p></details>\n",
        escape(fmt::format("{}", fmt::join(alarm.history, "\n"))), escape(alarm.assertion.fingerprint));
  }

  struct Section {
    const char* id;
    const char* title;
    std::string_view introduction;
    const char* last_column;
    std::function<bool(const Entry&)> holds;
    std::function<std::string(const Entry&)> last_cell;
  };

  void write_tables() {
    const auto rules = [&](const Entry& entry) { return rests_on(entry); };
    write_table({"unknown", "Unknown", "Neither a failure nor a proof was found.", "Why",
                 [](const Entry& entry) { return entry.is(engine::Verdict::Unknown) && !entry.is_accepted(); },
                 [](const Entry& entry) { return prose(explain_unknown(entry.outcome)); }});
    write_table({"unreachable", "Unreachable", "No order of callbacks reaches these, so their proofs say nothing.",
                 "Rests on", [](const Entry& entry) { return !entry.is_finding() && entry.outcome.unreachable; },
                 rules});
    write_table({"accepted", "Accepted", "Findings that do not fail the run.", "Why", &Entry::is_accepted,
                 [](const Entry& entry) { return prose(entry.outcome.message + " — " + explain_acceptance(entry)); }});
    write_table({"refuted", "Refuted", "Each statement holds in every order of callbacks that the rules allow.",
                 "Rests on", [](const Entry& entry) { return !entry.is_finding() && !entry.outcome.unreachable; },
                 rules});
  }

  void write_table(const Section& section) {
    std::string rows;
    for (const Entry& entry : report_.entries) {
      if (!section.holds(entry)) continue;
      const model::Assertion& assertion = entry.assertion;
      const bool is_proved = !entry.is_finding() && !entry.outcome.unreachable;
      const std::string what =
          is_proved ? prose(entry.outcome.message) : "<code>" + escape(assertion.subject) + "</code>";
      rows += fmt::format("<tr><td title=\"{}\"><code>{}</code><td>{}<td>{}<td>{}\n", place(assertion.location),
                          escape(short_place(assertion.location)), what, rule_link(assertion.check),
                          section.last_cell(entry));
    }
    if (rows.empty()) return;
    body_ += fmt::format(R"(<h2 id="{}">{}</h2><p class="faint">{}</p><div class="card" style="overflow-x:auto">)"
                         "<table><tr><th>Where<th>What<th>Check<th>{}\n{}</table></div>\n",
                         section.id, section.title, section.introduction, section.last_column, rows);
  }

  void write_rules() {
    if (report_.rules.empty()) return;
    body_ += R"(<h2 id="rules">Rules</h2><p class="faint">What these verdicts take to be true of the framework.</p>)";
    body_ += "<dl class=\"card\">\n";
    for (const auto& [name, documentation] : report_.rules) {
      body_ += fmt::format("<dt id=\"rule-{0}\"><code>{0}</code><dd>{1}\n", escape(name), prose(documentation));
    }
    body_ += "</dl>\n";
  }

  const Report& report_;
  const Tally total_;
  std::string body_;
};

}  // namespace

std::string to_html(const Report& report) { return PageWriter(report).write(); }

}  // namespace hindsight::report
