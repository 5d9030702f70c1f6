#include "model/assertion.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "model/catching.h"
#include "model/coroutines/wording.h"
#include "model/leaks/probes.h"
#include "model/lowering/library_facts.h"
#include "model/naming.h"
#include "model/null_sources.h"
#include "support/hash.h"

namespace hindsight::model {
namespace {

bool ends_with_path(std::string_view path, std::string_view suffix) {
  return path.ends_with(suffix) && (path.size() == suffix.size() || path[path.size() - suffix.size() - 1] == '/');
}

/// The `new AssertionError` that the test of the assertion flag at `test` guards, if that is what the branch is.
std::optional<Pc> assert_failure(const Procedure& procedure, Pc test) {
  const auto* branch = std::get_if<program::Branch>(&procedure.code[test]);
  const auto* flag = branch != nullptr ? procedure.definition<program::LoadField>(branch->left) : nullptr;
  if (flag == nullptr || !assertion_flag(flag->field)) return std::nullopt;
  const bool enabled_jumps = holds(branch->comparison, *assertion_flag(flag->field), 0);
  std::vector<bool> seen(procedure.code.size());
  seen[enabled_jumps ? test + 1 : branch->target] = true;
  std::vector<Pc> queue{enabled_jumps ? branch->target : test + 1};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const auto* made = std::get_if<program::New>(&procedure.code[queue[next]]);
    if (made != nullptr && made->type == "java.lang.AssertionError") return queue[next];
    for_each_successor(procedure.body(), queue[next], [&](Pc successor) {
      if (!seen[successor]) queue.push_back(successor);
      seen[successor] = true;
    });
  }
  return std::nullopt;
}

/// Compilers number lambdas and anonymous classes by position, so their names move with the code around them.
std::string without_numbers(std::string name) {
  std::erase_if(name, [](char letter) { return letter >= '0' && letter <= '9'; });
  return name;
}

/// Without the platform's rules any callback may come first, and so find every field unset.
bool knows_screens(const System& system) {
  return std::ranges::any_of(system.rules().traits, [](const logic::Trait& trait) {
    return trait.kind == logic::Trait::Kind::Advises && trait.advice == logic::Advice::Ordinary;
  });
}

class AssertionFinder {
 public:
  AssertionFinder(const System& system, const CheckSelection& selection)
      : system_(system),
        model_(system.model()),
        selection_(selection),
        sources_(system),
        knows_screens_(knows_screens(system)) {}

  std::vector<Assertion> run() && {
    for (const MethodId method : model_.procedures.ids()) {
      const Procedure& procedure = model_.procedures[method];
      if (!procedure.reachable || procedure.role != Procedure::Role::Declared || is_leak_probe(*procedure.owner))
        continue;
      if (selection_.at && !selection_.at->is_in(*procedure.owner)) continue;
      for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
        find_dereference({method, pc});
        find_throwing_call({method, pc});
        if (const std::optional<Pc> failure = assert_failure(procedure, pc); failure && is_enabled(kAssert)) {
          add({.check = kAssert,
               .subject = "assert",
               .failure = Assertion::Failure::AssertFails,
               .point = {method, *failure}});
        }
      }
    }
    for (const LeakProbe& probe : model_.leak_probes) add_leak(probe);
    std::ranges::sort(found_, {}, [](const Assertion& assertion) {
      return std::tie(assertion.location.file, assertion.location.line, assertion.fingerprint);
    });
    return std::move(found_);
  }

 private:
  bool is_enabled(const std::string& check) const {
    if (selection_.checks.empty())
      return check != kDereference && check != kLeak && (check != kUnsetField || knows_screens_);
    return std::ranges::find(selection_.checks, check) != selection_.checks.end();
  }

  bool is_at_line(const program::Class& owner, int line) const {
    return selection_.at && (selection_.at->line == 0 || selection_.at->line == line) && selection_.at->is_in(owner);
  }

  bool is_at_line(Point point) const {
    const Procedure& procedure = model_.procedures[point.method];
    return is_at_line(*procedure.owner, static_cast<int>(procedure.body().code[point.pc].line));
  }

  bool checks_for(program::NullCheck::Reason reason, Point point) const {
    const auto* check = std::get_if<program::NullCheck>(&model_.operation(point));
    return check != nullptr && check->reason == reason;
  }

  void find_dereference(Point point) {
    const Register holder = dereferenced_by(model_.operation(point));
    if (!holder || !model_.procedures[point.method].registers[holder].domain.has_integers()) return;
    const auto* call = std::get_if<program::Invoke>(&model_.operation(point));
    if (call != nullptr ? call->by_library : is_contents_access(model_.operation(point))) return;
    const auto add_named = [&](Assertion assertion, const std::string& fallback) {
      const auto name = [&](Locals locals) {
        const std::string found = source_name(model_, point.method, holder, locals);
        return found.empty() ? fallback : found;
      };
      assertion.subject = name(Locals::Written);
      // A name of its own keeps such a check from renumbering the fingerprints of the dereferences after it.
      const bool is_demanded = checks_for(program::NullCheck::Reason::Demanded, point);
      add(std::move(assertion), name(Locals::Recorded) + (is_demanded ? " demanded" : ""));
    };
    const bool lateinit = checks_for(program::NullCheck::Reason::Lateinit, point);
    for (const NullSources::Source& source : sources_.of(point.method, holder)) {
      if (selection_.checks.empty() && !sources_.is_checked_by_default(source, point)) continue;
      const std::string kind = lateinit ? kUnsetField : source.check;
      if (is_enabled(kind)) return add_named({.check = kind, .point = point, .rule = source.rule}, source.subject);
    }
    if (is_enabled(kDereference) || is_at_line(point)) add_named({.check = kDereference, .point = point}, "the value");
  }

  void find_throwing_call(Point point) {
    const auto* op = std::get_if<program::Invoke>(&model_.operation(point));
    if (op == nullptr) return;
    const Call& call = model_.calls[model_.link<CallId>(point)];
    for (const RuleId id : system_.rules_on(call.form.name)) {
      const logic::Rule& rule = system_.rules()[id];
      if (!rule.thrown_type || !is_enabled(rule.name)) continue;
      if (!system_.is_call_of(call, *system_.implication(id).target.unseen.shape)) continue;
      add({.check = rule.name,
           .subject = op->method.name.str() + "()",
           .failure = Assertion::Failure::CallThrows,
           .point = point,
           .rule = id});
    }
  }

  void add(const Assertion& assertion) { add(assertion, assertion.subject); }

  /// Stored baselines have fingerprints, so `identity` must not follow improvements in how subjects read.
  void add(Assertion assertion, const std::string& identity) {
    if (!assertion.rule && is_part_of_coroutine(*model_.procedures[assertion.point.method].owner)) return;
    assertion.even_if_caught = selection_.even_if_caught;
    if (!assertion.even_if_caught && is_swallowed(system_, assertion.point, failure_type(system_, assertion))) return;
    assertion.location = model_.locate(assertion.point);
    assertion.fingerprint = fingerprint_of(assertion, identity);
    if (!selection_.at || is_at_line(assertion.point)) found_.push_back(std::move(assertion));
  }

  void add_leak(const LeakProbe& probe) {
    Assertion leak{.check = kLeak,
                   .location = probe.location,
                   .subject = probe.chain,
                   .failure = Assertion::Failure::AssertFails,
                   .point = failure_of(model_, probe),
                   .even_if_caught = true,
                   .leaked = probe.leaked};
    leak.fingerprint = fingerprint_of(leak, leak.subject);
    const program::Program& program = model_.app->program;
    const bool is_wanted =
        !selection_.at || is_at_line(*program.find(program.symbol(leak.location.owner)), leak.location.line);
    if (is_enabled(kLeak) && is_wanted) found_.push_back(std::move(leak));
  }

  std::string fingerprint_of(const Assertion& assertion, const std::string& identity) {
    const std::uint64_t kind = mix(mix(mix(mix(0, assertion.check), assertion.location.file), identity),
                                   without_numbers(assertion.location.method));
    return fmt::format("{:016x}", mix(kind, occurrences_[kind]++));
  }

  const System& system_;
  const Model& model_;
  const CheckSelection& selection_;
  NullSources sources_;
  bool knows_screens_;
  std::map<std::uint64_t, std::uint64_t> occurrences_;
  std::vector<Assertion> found_;
};

}  // namespace

bool Assertion::admits(const Arrival& arrival) const {
  return std::ranges::count(stack, arrival.callee, &Arrival::callee) == 0 || std::ranges::count(stack, arrival) > 0;
}

bool CheckSelection::Line::is_in(const program::Class& owner) const {
  const std::string path = program::source_path(owner);
  return ends_with_path(path, file) || ends_with_path(file, path);
}

std::vector<Assertion> find_assertions(const System& system, const CheckSelection& selection) {
  return AssertionFinder(system, selection).run();
}

}  // namespace hindsight::model
