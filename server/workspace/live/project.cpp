#include "workspace/live/project.h"

#include <algorithm>
#include <array>
#include <exception>

#include "logic/meaning.h"
#include "support/text.h"
#include "workspace/live/build.h"
#include "workspace/loading.h"
#include "workspace/project.h"

namespace hindsight::workspace::live {
namespace {

constexpr std::chrono::nanoseconds kScanInterval = std::chrono::milliseconds(500);
/// In a huge project, scanning may take at most one part in this many of one core.
constexpr int kScanShare = 50;

Stamp stamp_of_rules(const Configuration& configuration, const std::vector<RuleFile>& files) {
  std::set<std::filesystem::path> paths(configuration.specs.begin(), configuration.specs.end());
  std::uint64_t folders = 0;
  for (const RuleFile& file : files) {
    if (file.source.bundled) continue;
    const std::filesystem::path& path = *paths.insert(file.source.file).first;
    if (file.standing != RuleFile::Standing::Broken) continue;
    // A `use` may be waiting for a file that is not there yet.
    std::error_code missing;
    folders += std::filesystem::last_write_time(path.parent_path(), missing).time_since_epoch().count();
  }
  constexpr std::array<std::string_view, 1> kRuleExtensions = {".cbcftl"};
  Stamp stamp = stamp_of(std::vector(paths.begin(), paths.end()), kRuleExtensions);
  stamp.hash += folders;
  return stamp;
}

}  // namespace

Project::Project(std::filesystem::path root, Scheduler& scheduler, Activity& activity, Listener listener)
    : root_(std::move(root)),
      listener_(std::move(listener)),
      board_(std::make_shared<Board>(activity,
                                     [this, &scheduler] {
                                       scheduler.wake();
                                       listener_.changed();
                                     })),
      wishes_{std::make_shared<const Configuration>(Configuration{.root = root_})},
      rules_(make_rules({})),
      rule_files_(std::make_shared<const std::vector<RuleFile>>()),
      scanner_(activity),
      rule_reader_(activity),
      build_reader_(activity),
      plan_maker_(activity) {
  scheduler.add(board_);
}

void Project::start() {
  watcher_ = std::jthread([this](const std::stop_token& stopped) { watch(stopped); });
  rescan();
}

void Project::stop() {
  watcher_ = {};
  for (Worker* worker : {&scanner_, &rule_reader_, &build_reader_, &plan_maker_}) worker->stop();
  board_->close();
}

void Project::rescan() {
  scanner_.run([this](const std::stop_token&) { scan(); });
}

void Project::set_buffer(const std::filesystem::path& file, std::optional<Buffer> buffer) {
  const std::scoped_lock lock(mutex_);
  if (file == root_ / kConfigurationFile) {
    configuration_buffer_ = std::move(buffer);
    rescan();
    return;
  }
  if (buffer) {
    rule_buffers_[file] = std::move(*buffer);
  } else {
    rule_buffers_.erase(file);
  }
  if (configured_) rule_reader_.run([this](const std::stop_token&) { load_rules(); });
}

void Project::add_line(const std::string& file, int line) {
  const std::scoped_lock lock(mutex_);
  if (wishes_.lines.emplace(file, line).second) start_plan();
}

void Project::forget_lines(const std::string& file) {
  const std::scoped_lock lock(mutex_);
  if (std::erase_if(wishes_.lines, [&](const auto& line) { return line.first == file; }) > 0) start_plan();
}

std::shared_ptr<const View> Project::view() const {
  const std::scoped_lock lock(mutex_);
  View view{.configuration = wishes_.configuration, .rules = rules_, .rule_files = rule_files_, .build = build_};
  // The first plan of a build belongs to loading it: till then nobody knows its assertions.
  view.loading = loading_ || (build_->model && build_ != planned_build_);
  for (const auto* problem : {&configuration_problem_, &build_problem_, &rules_problem_, &plan_problem_}) {
    if (!view.problem) view.problem = *problem;
  }
  view.disabled_rules = disabled_rules_;
  view.warnings = view.configuration->warnings;
  if (build_) view.warnings.insert(view.warnings.end(), build_->warnings.begin(), build_->warnings.end());
  board_->describe(view);
  return std::make_shared<const View>(std::move(view));
}

void Project::watch(const std::stop_token& stopped) {
  using Clock = std::chrono::steady_clock;
  for (auto pause = kScanInterval; pause_until(Clock::now() + pause, stopped);) {
    const auto start = Clock::now();
    log_failure_of([this] { scan(); });
    pause = std::max(kScanInterval, (Clock::now() - start) * kScanShare);
  }
}

void Project::scan() {
  const std::scoped_lock scanning(scan_mutex_);
  configure();
  std::unique_lock lock(mutex_);
  const auto configuration = wishes_.configuration;
  const auto rule_files = rule_files_;
  lock.unlock();

  const Stamp rules_stamp = stamp_of_rules(*configuration, *rule_files);
  const Stamp build_stamp = stamp_of_build(*configuration);
  lock.lock();
  if (std::exchange(rules_stamp_, rules_stamp) != rules_stamp) {
    rule_reader_.run([this](const std::stop_token&) { load_rules(); });
  }
  if (std::exchange(build_stamp_, build_stamp) != build_stamp) {
    loading_ = true;
    build_reader_.run([=, this](const std::stop_token& stop) { load_build(*configuration, build_stamp, stop); });
    listener_.changed();
  }
  lock.unlock();
  listener_.scanned();
}

void Project::configure() {
  std::unique_lock lock(mutex_);
  const auto buffer = configuration_buffer_;
  Configuration configuration = *wishes_.configuration;
  lock.unlock();

  std::optional<Problem> problem;
  try {
    if (buffer) {
      configuration = discover(parse_configuration(decode_text(*buffer->text), root_ / kConfigurationFile));
    } else if (!root_.empty()) {
      configuration = discover(configuration_of(root_));
    }
  } catch (const ConfigurationError& error) {
    problem = Problem{error.problem(), error.line(), error.column()};
  } catch (const InputError& error) {
    problem = Problem{error.what()};
  }

  lock.lock();
  configured_ = true;
  if (std::exchange(configuration_problem_, problem) != problem) listener_.changed();
  if (configuration == *wishes_.configuration) return;
  wishes_.configuration = std::make_shared<const Configuration>(std::move(configuration));
  // Loading the rules again leads to a new plan, which takes up every other setting.
  rules_stamp_.reset();
  replan_ = true;
}

void Project::load_rules() {
  std::unique_lock lock(mutex_);
  const auto configuration = wishes_.configuration;
  const Buffers buffers = rule_buffers_;
  const auto build = build_;
  const bool replan = std::exchange(replan_, false);
  lock.unlock();

  RuleLoader::Loaded loaded = rule_loader_.load(*configuration, buffers, build.get());

  lock.lock();
  // The new build has asked for another load.
  if (build != build_) return;
  rule_files_ = std::make_shared<const std::vector<RuleFile>>(std::move(loaded.files));
  rules_problem_ = std::move(loaded.problem);
  disabled_rules_ = std::move(loaded.disabled);
  rules_loaded_ = true;
  if (std::exchange(rules_, loaded.rules) != loaded.rules || replan) start_plan();
  lock.unlock();
  // Conventions are the only rules that the model depends on.
  if (build && build->model &&
      logic::hash_meaning(build->model->conventions.traits()) !=
          logic::hash_meaning(conventions_for(*configuration, *loaded.rules->specification))) {
    look_again();
  }
  listener_.rules_changed();
  listener_.changed();
}

void Project::load_build(const Configuration& configuration, const Stamp& stamp, const std::stop_token& superseded) {
  std::unique_lock lock(mutex_);
  const auto previous = build_;
  const auto rules = rules_;
  lock.unlock();

  const bool had_app = previous && previous->model;
  std::shared_ptr<const Build> build;
  std::optional<Problem> problem;
  try {
    // An app that was found once and is now gone is probably being rebuilt, so its verdicts stay, as stale.
    if (had_app || !configuration.app.empty()) {
      build = read_build(configuration, conventions_for(configuration, *rules->specification), stamp, previous.get(),
                         superseded);
      if (!build && !superseded.stop_requested()) return look_again();
    }
  } catch (const std::exception& error) {
    problem = Problem{error.what()};
  }
  if (!build && !had_app) build = framework_build(configuration);

  lock.lock();
  if (superseded.stop_requested()) return;
  loading_ = false;
  build_problem_ = std::move(problem);
  if (build) {
    build_.swap(build);
    if (build_->model) board_->expect(build_, rules_);
    // Which rules have typos depends on the build. Loading them leads to the plan.
    rules_loaded_ = false;
    replan_ = true;
    rule_reader_.run([this](const std::stop_token&) { load_rules(); });
  }
  lock.unlock();
  listener_.rules_changed();
  listener_.changed();
}

void Project::look_again() {
  const std::scoped_lock scanning(scan_mutex_);
  build_stamp_.reset();
  rescan();
}

void Project::start_plan() {
  if (!rules_loaded_ || !build_ || !build_->model) return;
  plan_maker_.run([this, build = build_, rules = rules_, wishes = wishes_](const std::stop_token& superseded) {
    plan(build, rules, wishes, superseded);
  });
  board_->expect(build_, rules_);
}

void Project::plan(const std::shared_ptr<const Build>& build, const std::shared_ptr<const Rules>& rules,
                   const Wishes& wishes, const std::stop_token& superseded) {
  std::shared_ptr<const Snapshot> snapshot;
  std::optional<Problem> problem;
  try {
    snapshot = planner_.plan(build, rules, wishes);
  } catch (const std::exception& error) {
    problem = Problem{error.what()};
  }
  std::unique_lock lock(mutex_);
  if (superseded.stop_requested()) return;
  lock.unlock();
  if (snapshot) board_->install(snapshot);
  lock.lock();
  plan_problem_ = std::move(problem);
  planned_build_ = build;
  lock.unlock();
  listener_.changed();
}

}  // namespace hindsight::workspace::live
