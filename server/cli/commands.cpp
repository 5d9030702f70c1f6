#include "cli/commands.h"

#include <cstdlib>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "cli/check.h"
#include "cli/explain.h"
#include "cli/fmt.h"
#include "cli/help.h"
#include "cli/inspect.h"
#include "cli/merge.h"
#include "cli/parser.h"
#include "cli/replay.h"
#include "cli/test.h"
#include "cli/verify.h"
#include "lsp/serve.h"

namespace hindsight::cli {
namespace {

constexpr int kMostJobs = 4096;
constexpr int kHighestPort = 65535;

constexpr const char* kAppMeaning =
    "APK, AAB, DEX, JAR, AAR or class folders, which form one app. Default: `app` in hindsight.toml, else the newest "
    "build output";

void add_app_options(Command& command, ProjectOptions& options) {
  command.text("--config", "FILE", options.configuration_file, "Read this in place of the project's hindsight.toml");
  command.list("--package", "PREFIX", options.given.packages, "What counts as app code; repeatable. Default: inferred");
  command.list("--framework", "JAR", options.given.framework, "Framework signatures; repeatable. Default: the SDK's");
  command.text("--mapping", "FILE", options.given.mapping, "R8's mapping.txt, to restore names and lines");
}

/// For the commands that are about rules, and can do without an app.
void add_optional_app(Command& command, ProjectOptions& options) {
  command.section("The app");
  command.list("--app", "APP", options.given.app, "The app whose types the rules speak of. Default: the project's");
  add_app_options(command, options);
}

void add_bundled_flag(Command& command, ProjectOptions& options) {
  command.flag("--no-default-specs", options.given.default_specs, "Leave out the bundled rules", false);
}

void add_rule_options(Command& command, ProjectOptions& options) {
  command.list("--spec", "PATH", options.given.specs, "A rule file, or a folder of them; repeatable");
  add_bundled_flag(command, options);
  command.list("--disable", "RULE", options.given.disabled,
               "Switch off the rule of this name, which may have *; repeatable");
}

void add_jobs(Command& command, unsigned& jobs) {
  command.whole_number("-j,--jobs", 1, kMostJobs, jobs, "Threads. Default: one for each core");
}

void add_fail_on(Command& command, std::optional<engine::Likelihood>& least) {
  using enum engine::Likelihood;
  command.choice<engine::Likelihood>("--fail-on", least, {{"likely", Likely}, {"rare", Rare}, {"any", Doubtful}},
                                     "The least likely alarms that fail the run. Default: any, and unknowns too");
}

void add_report_options(Command& command, OutputOptions& options, std::optional<std::filesystem::path>& baseline) {
  using enum Format;
  command.section("The report");
  command.choice<Format>("--format", options.format,
                         {{"text", Text}, {"json", Json}, {"sarif", Sarif}, {"html", Html}, {"baseline", Baseline}},
                         options.usual_format == Json ? "Default: by the extension of --output, else json"
                                                      : "Default: by the extension of --output, else text");
  command.text("-o,--output", "FILE", options.file, "Write the report here, not to standard output");
  command.flag("-v,--verbose", options.verbose, "In text: also refutations, and every witness in full");
  command.flag("--omit-accepted", options.omit_accepted, "In SARIF: leave out what is suppressed or in the baseline");
  command.text("--baseline", "FILE", baseline,
               "A baseline or an earlier JSON report, whose findings do not fail the run");
}

void add_run_app(Command& command, RunOptions& options) {
  command.list("APP", "", options.project.given.app, kAppMeaning);
  command.section("The app");
  add_app_options(command, options.project);
  command.list("--source", "DIR", options.project.given.sources,
               "A source root; repeatable. Default: found under the project");
}

void add_search_and_report(Command& command, RunOptions& options) {
  using enum engine::Entailment;
  command.section("The search");
  command.seconds("--timeout", options.project.timeout, "The time for each assertion. Default: a fixed amount of work");
  add_jobs(command, options.jobs);
  command.flag("--certify", options.certify, "Check each refutation again with Z3");
  command.text("--obligations", "DIR", options.obligations, "Certify, and write each obligation here as SMT-LIB");
  command.choice<engine::Entailment>("--entailment", options.entailment, {{"matching", Matching}, {"smt", Smt}},
                                     "With smt, Z3 decides every entailment: the slow reference");
  add_report_options(command, options.output, options.project.given.baseline);
  command.flag("--no-baseline", options.project.no_baseline, "Ignore the `baseline` of hindsight.toml");
  command.exclude("--no-baseline", "--baseline");
  add_fail_on(command, options.project.given.fail_on);
}

void declare(Command command, VerifyOptions& options) {
  add_run_app(command, options);
  command.section("What to verify");
  add_rule_options(command, options.project);
  command.list("--check", "NAME", options.project.given.checks,
               "Only this check: null-field, assert, unset-field, dereference or a rule's name; repeatable");
  command.text("--at", "FILE:LINE", options.at, "Only this line, every dereference on it included");
  command.text("--reach", "FILE:LINE", options.reach, "Show a history that reaches this line, or prove that none does");
  command.text("--shard", "I/N", options.shard, "Only one of N disjoint parts, counted from 1");
  for (const char* other : {"--at", "--check", "--shard"}) command.exclude("--reach", other);
  add_search_and_report(command, options);
}

void declare(Command command, ExplainOptions& options) {
  add_run_app(command, options);
  command.section("The crash");
  command.text("--trace", "FILE", options.trace, "A stack trace, with any log or text around it; - for standard input");
  command.require("--trace");
  command.list("--fixed", "APP", options.fixed,
               "Report on this later build: is the crash gone? Repeatable for its parts");
  command.text("--fixed-mapping", "FILE", options.fixed_mapping, "The mapping.txt of that build");
  add_rule_options(command, options.project);
  command.list("--check", "NAME", options.project.given.checks, "As for verify, but the trace decides what is checked");
  add_search_and_report(command, options);
}

void declare(Command command, InspectOptions& options) {
  command.list("APP", "", options.project.given.app, kAppMeaning);
  add_app_options(command, options.project);
  command.choice<Format>("--format", options.format, {{"text", Format::Text}, {"json", Format::Json}}, "Default: text");
  command.flag("--brief", options.brief, "Leave out callbacks and callins");
  command.flag("--decode", options.decode, "Decode every method, libraries too; exit 2 if one cannot be");
  command.text("--listing", "CLASS", options.listing, "Print only the code of this class");
  for (const char* other : {"--format", "--brief", "--decode"}) command.exclude("--listing", other);
}

void declare(Command command, MergeOptions& options) {
  command.list("REPORT", "", options.reports, "The JSON report of each shard");
  command.require("REPORT");
  add_report_options(command, options.output, options.baseline);
  add_fail_on(command, options.output.fail_on);
}

/// Of `check`.
void declare(Command command, ProjectOptions& options) {
  command.list("SPEC", "", options.given.specs, "Rule files, or folders of them. Default: `specs` in hindsight.toml");
  add_bundled_flag(command, options);
  add_optional_app(command, options);
}

void declare(Command command, TestOptions& options) {
  command.list("SPEC", "", options.project.given.specs,
               "Rule files, or folders of them. Default: `specs` in hindsight.toml");
  add_optional_app(command, options.project);
}

void declare(Command command, FmtOptions& options) {
  command.list("SPEC", "", options.specs, "Rule files, or folders of them");
  command.require("SPEC");
  command.flag("--check", options.check, "Change nothing; exit 1 if a file would change");
}

void declare(Command command, ReplayOptions& options) {
  command.text("HISTORY", "", options.history, "A written history or a JSON report; - for standard input");
  command.require("HISTORY");
  add_rule_options(command, options.project);
  add_optional_app(command, options.project);
}

struct ServerOptions : lsp::ServeOptions {
  bool stdio = false;
};

void declare(Command command, ServerOptions& options) {
  command.flag("--stdio", options.stdio, "Talk on standard input and output, which is the default");
  command.whole_number("--port", 0, kHighestPort, options.port,
                       "Listen on this loopback port; with 0, on any free one");
  command.exclude("--stdio", "--port");
  add_jobs(command, options.jobs);
  // Some clients add it. The `initialize` request says the same.
  command.ignore("--clientProcessId");
}

class Program {
 public:
  template <class Options, class Action>
  void add(const char* name, const char* purpose, const char* help, Action action) {
    const auto options = std::make_shared<Options>();
    declare(parser_.add(name, purpose, help), *options);
    actions_[name] = [options, action] { return action(*options); };
  }

  int run(int argc, const char* const* argv) {
    const std::optional<std::string> name = parser_.parse(argc, argv);
    return name ? actions_.at(*name)() : EXIT_SUCCESS;
  }

 private:
  Parser parser_{kProgramPurpose, kProgramHelp};
  std::map<std::string, std::function<int()>> actions_;
};

}  // namespace

int run_command(int argc, const char* const* argv) {
  Program program;
  program.add<VerifyOptions>("verify", "Prove that lines cannot fail, or show how they do", kVerifyHelp, verify);
  program.add<ExplainOptions>("explain", "Find the history behind a stack trace, and prove its fix", kExplainHelp,
                              explain);
  program.add<InspectOptions>("inspect", "Show what counts as app code, and its callbacks and callins", kInspectHelp,
                              inspect);
  program.add<MergeOptions>("merge", "Join the JSON reports of shards, or show one in another format", kMergeHelp,
                            [](MergeOptions& options) {
                              apply_fail_on(options.output.fail_on, options.output);
                              return merge(options);
                            });
  program.add<ProjectOptions>("check", "Parse and lint rules", kCheckHelp, check);
  program.add<TestOptions>("test", "Run the `allows` and `forbids` examples of rules", kTestHelp, test_rules);
  program.add<FmtOptions>("fmt", "Format rules in place", kFmtHelp, format_files);
  program.add<ReplayOptions>("replay", "Check a written history of messages against the rules", kReplayHelp, replay);
  program.add<ServerOptions>("lsp", "Run the language server, for an editor", kLspHelp, lsp::serve);
  return program.run(argc, argv);
}

}  // namespace hindsight::cli
