#include "report/html.h"

#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/markup.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

constexpr std::string_view kPage = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '{hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hindsight: {app}</title>
<style>{style}</style>
<header><h1>Hindsight report</h1><p class="faint"><code>{app}</code></p></header>
<main>
{body}</main>
<footer><p>{assumptions}</p><p>Hindsight {version}. {summary}.</p></footer>
<script>{script}</script>
</html>
)";

/// With more causes than this, the page starts as an index.
constexpr std::size_t kMostCausesOpen = 3;

struct Section {
  /// The `kind_of` its results, and its id.
  std::string_view kind;
  std::string_view title;
  std::string_view introduction;
  bool starts_open = false;
};

constexpr Section kAlarms = {"alarms", "Alarms", "These can fail. The best come first, one for each cause.", true};
constexpr Section kOtherSections[] = {
    {"unknown", "Unknown", "Neither a failure nor a proof was found."},
    {"unreachable", "Unreachable", "No order of callbacks reaches these, so their proofs say nothing."},
    {"accepted", "Accepted", "Findings that do not fail the run."},
    {"refuted", "Refuted", "Each statement holds in every order of callbacks that the rules allow."}};

class PageWriter {
 public:
  explicit PageWriter(const Report& report) : report_(report), total_(tally(report)) {}

  std::string write() && {
    write_counts();
    write_notices();
    write_filters();
    write_alarms();
    for (const Section& section : kOtherSections) write_others(section);
    write_rules();
    const std::string app = escape(fmt::format("{}", fmt::join(report_.app, ", ")));
    return fmt::format(kPage, fmt::arg("app", app), fmt::arg("style", style_sheet()), fmt::arg("body", body_),
                       fmt::arg("assumptions", kAssumptions), fmt::arg("version", escape(report_.version)),
                       fmt::arg("summary", summarise(total_)), fmt::arg("script", page_script().text),
                       fmt::arg("hash", page_script().hash));
  }

 private:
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
    const auto notice = [&](std::string_view text) { body_ += "<p class=\"notice\">" + prose(text) + "</p>\n"; };
    for (const std::string& warning : all_warnings(report_)) notice(warning);
    if (report_.interrupted) notice(kInterruptedRun);
    if (report_.shard) notice(fmt::format("This is shard {} of {}.", report_.shard->index, report_.shard->count));
    if (total_.assertions == 0 && !report_.shard) notice(kNoAssertions);
  }

  /// The script shows the form, and fills its lists from the results.
  void write_filters() {
    if (report_.entries.empty()) return;
    body_ += R"(<form class="filters" role="search" hidden>)"
             R"(<input type="search" name="words" placeholder="Search" aria-label="Search">)"
             R"(<select name="kind" aria-label="Likelihood"><option value="">Any likelihood</select>)"
             R"(<select name="check" aria-label="Check"><option value="">Any check</select>)"
             R"(<select name="file" aria-label="File"><option value="">Any file</select>)"
             R"(<button type="reset">Clear</button><output class="faint"></output></form>)"
             "\n";
  }

  void write_section(const Section& section, std::size_t count, std::string_view content) {
    if (count == 0) return;
    // Where nothing worse comes first, what was not decided is the news.
    const bool is_open = section.starts_open || (section.kind == "unknown" && total_.alarms == 0);
    body_ += fmt::format(R"(<details class="section" id="{}"{}><summary><h2>{} <span class="faint">{}</span></h2>)"
                         "</summary><p class=\"faint\">{}</p>\n{}</details>\n",
                         section.kind, is_open ? " open" : "", section.title, count, section.introduction, content);
  }

  void write_alarms() {
    const std::vector<AlarmGroup> groups = group_alarms(report_);
    std::string rows;
    std::size_t rank = 0;
    for (const AlarmGroup& group : groups) {
      ++rank;
      const RowStyle first{.rank = rank, .others = group.size() - 1, .is_open = groups.size() <= kMostCausesOpen};
      rows += "<article>" + result_row(report_, *group.front(), first);
      for (const Entry* alarm : std::span(group).subspan(1)) rows += result_row(report_, *alarm, {.rank = rank});
      rows += "</article>\n";
    }
    write_section(kAlarms, total_.alarms, rows);
  }

  void write_others(const Section& section) {
    std::string rows;
    std::size_t count = 0;
    for (const Entry& entry : report_.entries) {
      if (kind_of(entry) != section.kind) continue;
      ++count;
      rows += "<article>" + result_row(report_, entry, {}) + "</article>\n";
    }
    write_section(section, count, rows);
  }

  void write_rules() {
    std::string terms;
    for (const auto& [name, documentation] : report_.rules) {
      terms += fmt::format("<dt id=\"rule-{0}\"><code>{0}</code><dd>{1}\n", escape(name), prose(documentation));
    }
    write_section({"rules", "Rules", "What these verdicts take to be true of the framework."}, report_.rules.size(),
                  "<dl>" + terms + "</dl>");
  }

  const Report& report_;
  const Tally total_;
  std::string body_;
};

}  // namespace

std::string to_html(const Report& report) { return PageWriter(report).write(); }

}  // namespace hindsight::report
