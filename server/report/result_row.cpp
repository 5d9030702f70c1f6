// One result in the HTML report: a line of the index, which opens to all that is known of it.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/markup.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

std::string paragraph(std::string_view kind, std::string_view markup) {
  return fmt::format("<p class=\"{}\">{}</p>\n", kind, markup);
}

std::string at_place(const model::Location& location) {
  return fmt::format(R"( <code class="faint">{}</code>)", escape(short_place(location)));
}

std::string rule_link(const Report& report, const std::string& name) {
  if (!report.rules.contains(name)) return "<code>" + escape(name) + "</code>";
  return fmt::format(R"(<a href="#rule-{0}"><code>{0}</code></a>)", escape(name));
}

std::string proof_markup(const Report& report, const engine::Outcome& outcome) {
  std::string links;
  for (const std::string& rule : outcome.rules) links += (links.empty() ? "" : ", ") + rule_link(report, rule);
  std::string markup = "<p>Rests on " + (links.empty() ? "the code alone" : links) + ".</p>";
  if (outcome.assumes.empty()) return markup;
  markup += R"(<div class="faint">It assumes:<ul>)";
  for (const std::string& assumption : outcome.assumes) markup += "<li>" + prose(assumption);
  return markup + "</ul></div>";
}

std::string remarks_markup(const engine::Outcome& outcome) {
  std::string markup;
  for (const engine::Listener& listener : outcome.witness.listeners) {
    markup +=
        paragraph("faint", "<code>" + escape(listener.object) + "</code> is " + prose(explain_listener(listener)));
  }
  for (const engine::Note& guard : outcome.weak_guards) {
    markup += paragraph("remark", prose(guard.text) + at_place(guard.location));
  }
  if (outcome.hidden_by) markup += paragraph("remark", "An earlier line crashes first:" + at_place(*outcome.hidden_by));
  if (!outcome.replayed) markup += paragraph("faint", fmt::format("This alarm was {}.", kNotReplayed));
  for (const std::string& exemption : exemptions(outcome.witness)) {
    markup += paragraph("faint", "The " + prose(exemption) + ".");
  }
  return markup;
}

std::string alarm_markup(const Entry& alarm) {
  const engine::Outcome& outcome = alarm.outcome;
  std::string markup;
  if (!outcome.likelihood_reason.empty()) markup += paragraph("likelihood", prose(explain_likelihood(outcome)) + ".");
  if (!outcome.witness.cause.empty()) markup += paragraph("cause", "Cause: " + prose(outcome.witness.cause) + ".");
  if (!outcome.witness.instructions.empty()) {
    markup += R"(<div class="steps">To see it:<ol>)";
    for (const std::string& instruction : outcome.witness.instructions) markup += "<li>" + prose(instruction);
    markup += "</ol></div>";
  }
  markup += sequence_diagram(outcome.witness, outcome.message) + remarks_markup(outcome);
  if (outcome.fix) markup += paragraph("fix", prose(explain_fix(*outcome.fix)) + at_place(outcome.fix->location));
  if (alarm.history.empty()) return markup;
  return markup + fmt::format(R"(<details class="faint"><summary>Whole history</summary><pre>{}</pre></details>)",
                              escape(fmt::to_string(fmt::join(alarm.history, "\n"))));
}

std::string details_markup(const Report& report, const Entry& entry) {
  const model::Assertion& assertion = entry.assertion;
  const model::Location& location = assertion.location;
  const std::string place =
      location.line > 0 ? fmt::format("{}:{}", report.path_of(location), location.line) : location.method;
  std::string markup =
      paragraph("faint", fmt::format("<code>{}</code> · {}{}", escape(place), rule_link(report, assertion.check),
                                     entry.outcome.replayed ? " · replayed" : ""));
  if (!entry.excerpt.empty()) markup += "<pre>" + escape(entry.excerpt) + "</pre>";
  if (entry.is_accepted()) markup += paragraph("remark", "Accepted, " + prose(explain_acceptance(entry)));
  switch (entry.outcome.verdict) {
    case engine::Verdict::Alarm: markup += alarm_markup(entry); break;
    case engine::Verdict::Unknown: markup += paragraph("remark", prose(explain_unknown(entry.outcome))); break;
    case engine::Verdict::Refuted: markup += proof_markup(report, entry.outcome); break;
  }
  return markup + paragraph("faint", fmt::format(R"(<a class="link" href="#{0}">Link to this result</a> · )"
                                                 "Fingerprint <code>{0}</code>",
                                                 escape(assertion.fingerprint)));
}

}  // namespace

std::string_view kind_of(const Entry& entry) {
  if (entry.is_accepted()) return "accepted";
  if (entry.is(engine::Verdict::Alarm) && entry.outcome.likelihood) return name_of(*entry.outcome.likelihood);
  return !entry.is_finding() && entry.outcome.unreachable ? "unreachable" : name_of(entry.outcome.verdict);
}

std::string result_row(const Report& report, const Entry& entry, const RowStyle& style) {
  const model::Assertion& assertion = entry.assertion;
  const std::string title = kind_of(entry) == "unreachable"
                                ? "<code>" + escape(assertion.subject) + "</code> is not reached"
                                : prose(entry.outcome.message);
  return fmt::format(
      R"(<details class="result {kind}" id="{id}" data-kind="{kind}" data-check="{check}" data-file="{file}"{open}>)"
      R"(<summary><b class="rank">{rank}</b><span class="tag">{kind}</span><h3>{title}{others}</h3>)"
      R"(<code class="where">{place}</code></summary>)"
      "\n<div>{details}</div></details>\n",
      fmt::arg("kind", kind_of(entry)), fmt::arg("id", escape(assertion.fingerprint)),
      fmt::arg("check", escape(assertion.check)), fmt::arg("file", escape(assertion.location.file)),
      fmt::arg("open", style.is_open ? " open" : ""),
      fmt::arg("rank", style.rank > 0 ? fmt::to_string(style.rank) : ""), fmt::arg("title", title),
      fmt::arg("others", style.others > 0 ? fmt::format(" <small>and {} more</small>", style.others) : ""),
      fmt::arg("place", escape(short_place(assertion.location))), fmt::arg("details", details_markup(report, entry)));
}

}  // namespace hindsight::report
