#include <cstdint>
#include <initializer_list>

#include <fmt/format.h>

#include "logic/printing.h"
#include "report/document.h"
#include "report/json.h"
#include "report/libraries.h"
#include "report/wording.h"
#include "support/error.h"
#include "support/text.h"

namespace hindsight::report {
namespace {

constexpr int kDeepestNesting = 32;
constexpr int kLargestThreadOrDepth = 1000;

/// What the releases that wrote no `assumes` took for granted in every proof.
constexpr const char* kFormerAssumption = "Callbacks run one at a time, and never inside a framework call.";

/// Leaves `target` as it is if there is no such key.
template <class Value>
void take(const Document& object, const char* key, Value& target) {
  if (object.contains(key)) object.at(key).get_to(target);
}

const Document::array_t& elements(const Document& object, const char* key) {
  static const Document::array_t none;
  return object.contains(key) ? object.at(key).get_ref<const Document::array_t&>() : none;
}

template <class Enum>
Enum take_one_of(const Document& object, const char* key, std::initializer_list<Enum> choices,
                 const char* (*name)(Enum)) {
  const auto& text = object.at(key).get_ref<const std::string&>();
  for (const Enum choice : choices) {
    if (text == name(choice)) return choice;
  }
  throw InputError(fmt::format("`{}` is not a {}", text, key));
}

model::Location read_location(const Document& json) {
  model::Location location;
  take(json, "file", location.file);
  take(json, "line", location.line);
  take(json, "method", location.method);
  return location;
}

int read_position(const Document& json, const char* key, int usual) {
  if (!json.contains(key)) return usual;
  const Document& value = json.at(key);
  if (!value.is_number_unsigned() || value.get<std::uint64_t>() > kLargestThreadOrDepth) {
    throw InputError(fmt::format("a `{}` in a witness is not a whole number from 0 to {}", key, kLargestThreadOrDepth));
  }
  return value.get<int>();
}

engine::Action read_action(const Document& json) {
  return {.text = json.at("text").get<std::string>(),
          .location = read_location(json),
          .thread = read_position(json, "thread", 0),
          .depth = read_position(json, "depth", 1)};
}

engine::Step read_step(const Document& json) {
  using enum logic::MessageKind;
  engine::Step step{.kind = take_one_of(json, "kind", {Callback, CallbackReturn, Callin}, logic::keyword),
                    .location = read_location(json)};
  take(json, "name", step.name);
  take(json, "text", step.text);
  take(json, "object", step.object);
  take(json, "rules", step.rules);
  take(json, "filler", step.filler);
  take(json, "inherited", step.inherited);
  step.thread = read_position(json, "thread", 0);
  step.depth = read_position(json, "depth", step.kind == Callin ? 1 : 0);
  for (const Document& action : elements(json, "actions")) step.actions.push_back(read_action(action));
  return step;
}

engine::Witness read_witness(const Document& json) {
  engine::Witness witness;
  take(json, "cause", witness.cause);
  for (const Document& step : elements(json, "witness")) witness.steps.push_back(read_step(step));
  for (const Document& stored : elements(json, "objects")) {
    logic::Object object{.types = logic::Ancestry({stored.at("class").get<std::string>()})};
    take(stored, "name", object.name);
    take(stored, "exemptFrom", object.exempt_from);
    witness.history.objects.add(std::move(object));
  }
  for (const Document& stored : elements(json, "listeners")) {
    witness.listeners.push_back(
        {stored.at("object").get<std::string>(), stored.at("role").get<std::string>(), read_location(stored)});
  }
  take(json, "steps", witness.instructions);
  return witness;
}

engine::Fix read_fix(const Document& json) {
  using enum engine::Fix::Edit;
  engine::Fix fix{.text = json.at("text").get<std::string>(),
                  .edit = take_one_of(json, "edit", {Guard, Insert, Override, Replace}, name_of),
                  .location = read_location(json)};
  take(json, "code", fix.code);
  take(json, "subject", fix.subject);
  return fix;
}

void read_assessment(const Document& json, engine::Outcome& outcome) {
  using enum engine::Likelihood;
  if (json.contains("likelihood"))
    outcome.likelihood = take_one_of(json, "likelihood", {Likely, Rare, Doubtful}, name_of);
  take(json, "likelihoodReason", outcome.likelihood_reason);
  take(json, "effort", outcome.effort);
  if (json.contains("hiddenBy")) outcome.hidden_by = read_location(json.at("hiddenBy"));
  for (const Document& guard : elements(json, "weakGuards"))
    outcome.weak_guards.push_back({guard.at("text").get<std::string>(), read_location(guard)});
  if (json.contains("fix")) outcome.fix = read_fix(json.at("fix"));
}

engine::Outcome read_outcome(const Document& json) {
  using enum engine::Verdict;
  engine::Outcome outcome{.verdict = take_one_of(json, "verdict", {Refuted, Alarm, Unknown}, name_of),
                          .witness = read_witness(json)};
  take(json, "message", outcome.message);
  take(json, "rules", outcome.rules);
  take(json, "replayed", outcome.replayed);
  read_assessment(json, outcome);
  take(json, "unreachable", outcome.unreachable);
  if (outcome.verdict == Refuted) {
    outcome.assumes = {kFormerAssumption};
    take(json, "assumes", outcome.assumes);
  }
  take(json, "depth", outcome.depth);
  take(json, "reason", outcome.reason);
  if (json.contains("certified")) outcome.certified = json.at("certified").get<bool>();
  return outcome;
}

Entry read_entry(const Document& json) {
  Entry entry;
  json.at("check").get_to(entry.assertion.check);
  json.at("fingerprint").get_to(entry.assertion.fingerprint);
  entry.assertion.location = read_location(json);
  entry.outcome = read_outcome(json);
  take(json, "subject", entry.assertion.subject);
  take(json, "milliseconds", entry.milliseconds);
  take(json, "history", entry.history);
  take(json, "excerpt", entry.excerpt);
  take(json, "baselined", entry.baselined);
  take(json, "suppressedInSource", entry.suppressed_in_source);
  if (json.contains("suppression")) entry.suppression = json.at("suppression").get<std::string>();
  return entry;
}

ShardMark read_shard(const Document& json) {
  ShardMark shard;
  json.at("index").get_to(shard.index);
  json.at("count").get_to(shard.count);
  json.at("run").get_to(shard.run);
  if (!shard.is_valid()) throw InputError(fmt::format("there is no shard {}/{}", shard.index, shard.count));
  return shard;
}

Report read_document(const Document& json) {
  if (!json.contains("version") || !json.contains("results")) throw InputError("it has no `version` and `results`");
  if (json.at("version") != kJsonVersion) {
    throw InputError(
        fmt::format("it has version {}, and this Hindsight reads version {}", json.at("version").dump(), kJsonVersion));
  }
  Report report;
  take(json, "hindsight", report.version);
  take(json, "app", report.app);
  take(json, "packages", report.packages);
  take(json, "warnings", report.warnings);
  take(json, "interrupted", report.interrupted);
  take(json, "incomplete", report.incomplete);
  take(json, "sources", report.sources);
  take(json, "rules", report.rules);
  if (json.contains("shard")) report.shard = read_shard(json.at("shard"));
  if (json.contains("timings")) {
    take(json.at("timings"), "loading", report.timings.loading);
    take(json.at("timings"), "modelling", report.timings.modelling);
    take(json.at("timings"), "verifying", report.timings.verifying);
  }
  for (const Document& result : elements(json, "results")) {
    report.entries.push_back(read_entry(result));
    report.has_baseline = report.has_baseline || result.contains("baselined");
  }
  for (const Document& library : elements(json, "undescribedLibraries")) {
    model::UndescribedLibrary& read = report.undescribed.emplace_back();
    take(library, "name", read.name);
    take(library, "callbacks", read.callbacks);
    take(library, "alarms", read.alarms);
  }
  // These follow from the results, which a merge changes.
  if (const auto undescribed = warn_of_undescribed(report.undescribed)) std::erase(report.warnings, *undescribed);
  if (const auto unreachable = warn_of_unreachable(report)) std::erase(report.warnings, *unreachable);
  return report;
}

bool refuse_deep_nesting(int depth, Document::parse_event_t /*event*/, Document& /*value*/) {
  if (depth > kDeepestNesting) throw InputError("it is nested too deeply");
  return true;
}

}  // namespace

Report read_report(const std::filesystem::path& file) {
  const std::string text = read_text(file, kLargestReport);
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: not a JSON report that can be read: {}. Write one with `verify --format json`",
                                  file.string(), cause));
  };
  if (trim(text).empty()) throw refusal("it is empty");
  try {
    return read_document(Document::parse(text, refuse_deep_nesting));
  } catch (const Document::exception& error) {
    const std::string_view message = error.what();
    throw refusal(message.substr(message.find("] ") + 2));
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

}  // namespace hindsight::report
