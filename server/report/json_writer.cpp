#include <cmath>
#include <utility>

#include "logic/printing.h"
#include "report/document.h"
#include "report/inspection.h"
#include "report/json.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

double to_microsecond(double milliseconds) { return std::round(milliseconds * 1000) / 1000; }

void put_location(Document& object, const model::Location& location) {
  object["file"] = location.file;
  object["line"] = location.line;
  object["method"] = location.method;
}

Document step_json(const engine::Step& step) {
  Document json = {{"kind", logic::keyword(step.kind)}, {"name", step.name}, {"text", step.text}};
  put_location(json, step.location);
  json["object"] = step.object;
  json["rules"] = step.rules;
  json["filler"] = step.filler;
  if (step.inherited) json["inherited"] = true;
  json["thread"] = step.thread;
  json["depth"] = step.depth;
  json["actions"] = Document::array();
  for (const engine::Action& action : step.actions) {
    Document& written = json["actions"].emplace_back(Document{{"text", action.text}});
    put_location(written, action.location);
    written["thread"] = action.thread;
    written["depth"] = action.depth;
  }
  return json;
}

Document located(Document json, const model::Location& location) {
  put_location(json, location);
  return json;
}

void put_assessment(Document& json, const engine::Outcome& outcome) {
  if (!outcome.likelihood) return;
  json["likelihood"] = name_of(*outcome.likelihood);
  if (!outcome.likelihood_reason.empty()) json["likelihoodReason"] = outcome.likelihood_reason;
  json["effort"] = outcome.effort;
  json["steps"] = outcome.witness.instructions;
  if (outcome.hidden_by) json["hiddenBy"] = located(Document::object(), *outcome.hidden_by);
  for (const engine::Note& guard : outcome.weak_guards)
    json["weakGuards"].push_back(located({{"text", guard.text}}, guard.location));
  if (const auto& fix = outcome.fix) {
    json["fix"] =
        located({{"text", fix->text}, {"edit", name_of(fix->edit)}, {"code", fix->code}, {"subject", fix->subject}},
                fix->location);
  }
}

void put_witness(Document& json, const Entry& alarm) {
  const engine::Witness& witness = alarm.outcome.witness;
  json["replayed"] = alarm.outcome.replayed;
  json["cause"] = witness.cause;
  json["witness"] = Document::array();
  for (const engine::Step& step : witness.steps) json["witness"].push_back(step_json(step));
  json["objects"] = Document::array();
  for (const logic::Object& object : witness.history.objects) {
    if (object.name.empty()) continue;
    json["objects"].push_back({{"name", object.name},
                               {"class", object.types.get().empty() ? "" : object.types.get().front()},
                               {"exemptFrom", object.exempt_from}});
  }
  for (const engine::Listener& listener : witness.listeners)
    json["listeners"].push_back(located({{"object", listener.object}, {"role", listener.role}}, listener.location));
  json["history"] = alarm.history;
}

Document entry_json(const Report& report, const Entry& entry, std::size_t rank) {
  const engine::Outcome& outcome = entry.outcome;
  Document json = {{"check", entry.assertion.check}};
  put_location(json, entry.assertion.location);
  json["subject"] = entry.assertion.subject;
  json["verdict"] = name_of(outcome.verdict);
  json["message"] = outcome.message;
  json["fingerprint"] = entry.assertion.fingerprint;
  json["milliseconds"] = to_microsecond(entry.milliseconds);
  json["rules"] = outcome.rules;
  if (!entry.excerpt.empty()) json["excerpt"] = entry.excerpt;
  if (entry.suppression) {
    json["suppression"] = *entry.suppression;
    json["suppressedInSource"] = entry.suppressed_in_source;
  }
  if (report.has_baseline && entry.is_finding()) json["baselined"] = entry.baselined;
  if (outcome.certified) json["certified"] = *outcome.certified;
  switch (outcome.verdict) {
    case engine::Verdict::Alarm:
      json["rank"] = rank;
      put_assessment(json, outcome);
      put_witness(json, entry);
      break;
    case engine::Verdict::Refuted:
      json["unreachable"] = outcome.unreachable;
      json["assumes"] = outcome.assumes;
      break;
    case engine::Verdict::Unknown:
      json["depth"] = outcome.depth;
      json["reason"] = outcome.reason;
      break;
  }
  return json;
}

Document summary_json(const Tally& total) {
  return {{"assertions", total.assertions},
          {"alarms", total.alarms},
          {"replayed", total.replayed},
          {"likely", total.likely},
          {"rare", total.rare},
          {"doubtful", total.doubtful},
          {"unknown", total.unknown},
          {"refuted", total.refuted},
          {"unreachable", total.unreachable},
          {"certified", total.certified},
          {"suppressed", total.suppressed},
          {"baselined", total.baselined}};
}

Document crossings_json(const std::vector<model::Crossing>& crossings) {
  Document list = Document::array();
  for (const model::Crossing& crossing : crossings) {
    Document json = {{"type", crossing.framework_type}, {"name", crossing.method}, {"arity", crossing.arity}};
    put_location(json, crossing.location);
    list.push_back(std::move(json));
  }
  return list;
}

}  // namespace

std::string to_json(const Report& report) {
  Document json = {
      {"version", kJsonVersion},        {"hindsight", report.version},      {"app", report.app},
      {"packages", report.packages},    {"warnings", all_warnings(report)}, {"interrupted", report.interrupted},
      {"incomplete", report.incomplete}};
  if (report.shard) {
    json["shard"] = {{"index", report.shard->index}, {"count", report.shard->count}, {"run", report.shard->run}};
  }
  json["summary"] = summary_json(tally(report));
  json["timings"] = {{"loading", to_microsecond(report.timings.loading)},
                     {"modelling", to_microsecond(report.timings.modelling)},
                     {"verifying", to_microsecond(report.timings.verifying)}};
  json["results"] = Document::array();
  const std::vector<std::size_t> rank = ranks(report);
  for (std::size_t i = 0; i < rank.size(); ++i)
    json["results"].push_back(entry_json(report, report.entries[i], rank[i]));
  json["sources"] = report.sources;
  json["rules"] = report.rules;
  for (const model::UndescribedLibrary& library : report.undescribed) {
    json["undescribedLibraries"].push_back(
        {{"name", library.name}, {"callbacks", library.callbacks}, {"alarms", library.alarms}});
  }
  return dump(json);
}

std::string to_json(const Inspection& inspection) {
  Document json = {{"version", kJsonVersion},
                   {"classes", inspection.whole.classes},
                   {"methodsWithCode", inspection.whole.methods_with_code},
                   {"appClasses", inspection.app_code.classes},
                   {"appMethodsWithCode", inspection.app_code.methods_with_code},
                   {"warnings", inspection.warnings},
                   {"packages", Document::array()},
                   {"libraries", inspection.libraries}};
  for (const Inspection::AppPackage& package : inspection.packages) {
    json["packages"].push_back({{"prefix", package.prefix}, {"reason", package.reason}, {"classes", package.classes}});
  }
  if (const auto& manifest = inspection.manifest) {
    json["manifest"] = {{"package", manifest->package}, {"components", manifest->components}};
  }
  if (const auto& decoding = inspection.decoding) {
    json["decoded"] = {
        {"methods", decoding->methods}, {"instructions", decoding->instructions}, {"failures", decoding->failures}};
  }
  if (const auto& crossings = inspection.crossings) {
    json["callbacks"] = crossings_json(crossings->callbacks);
    json["callins"] = crossings_json(crossings->callins);
    json["undescribedLibraries"] = Document::array();
    for (const model::UndescribedLibrary& library : inspection.undescribed)
      json["undescribedLibraries"].push_back({{"name", library.name}, {"callbacks", library.callbacks}});
  }
  return dump(json);
}

}  // namespace hindsight::report
