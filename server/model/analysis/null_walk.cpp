#include "model/analysis/null_walk.h"

#include <algorithm>

#include <boost/unordered/unordered_flat_map.hpp>

#include "support/overloaded.h"

namespace hindsight::model {
namespace {

constexpr int kMaxDepthOfPredicates = 8;

/// The one other register whose value a walk remembers, since a test of the null is often kept in a flag first.
struct Flag {
  Register holder;
  bool is_set = false;
  friend bool operator==(Flag, Flag) = default;
};

}  // namespace

class NullWalker::Walk {
 public:
  Walk(NullWalker& walker, MethodId method, Register holder)
      : walker_(walker), method_(method), procedure_(walker.model_.procedures[method]), holder_(holder) {}

  void run(Pc start) {
    for (reach(start, {}); !pending_.empty();) {
      const Pc pc = pending_.back();
      pending_.pop_back();
      step(pc, flags_.at(pc));
    }
  }

  std::vector<Pc> reached;

  std::optional<bool> answer() const {
    std::optional<bool> answer;
    for (const Pc pc : reached) {
      if (written_by(procedure_.code[pc]) == holder_) return std::nullopt;
      const auto* exit = std::get_if<program::Return>(&procedure_.code[pc]);
      if (exit == nullptr) continue;
      const std::optional<bool> returned = truth_of(exit->value, flags_.at(pc));
      if (!returned || (answer && answer != returned)) return std::nullopt;
      answer = returned;
    }
    return answer;
  }

 private:
  void reach(Pc pc, Flag flag) {
    const auto [known, is_new] = flags_.try_emplace(pc, flag);
    if (is_new) reached.push_back(pc);
    if (!is_new && (known->second == flag || !known->second.holder)) return;
    if (!is_new) known->second = {};
    pending_.push_back(pc);
  }

  std::optional<bool> truth_of(Register holder, Flag flag) const {
    if (!holder || holder == holder_) return false;
    if (const std::optional<std::int64_t> constant = procedure_.registers[holder].constant) return *constant != 0;
    return holder == flag.holder ? std::optional(flag.is_set) : std::nullopt;
  }

  void step(Pc pc, Flag flag) {
    const program::Operation& operation = procedure_.code[pc];
    for_each_handler(procedure_.body(), pc, [&](const program::Handler& handler) { reach(handler.target, flag); });
    if (dereferenced_by(operation) == holder_ || written_by(operation) == holder_) return;
    const auto* branch = std::get_if<program::Branch>(&operation);
    if (branch != nullptr && (branch->comparison == Comparison::Equal || branch->comparison == Comparison::NotEqual) &&
        truth_of(branch->right, flag) == false) {
      return test(pc, *branch, flag);
    }
    if (const Register to = written_by(operation); to && !procedure_.registers[to].constant) {
      const std::optional<bool> truth = truth_of_result(pc, flag);
      flag = truth ? Flag{to, *truth} : to == flag.holder ? Flag() : flag;
    }
    for_each_successor(procedure_.body(), pc, [&](Pc next) { reach(next, flag); });
  }

  /// The branch compares with zero.
  void test(Pc pc, const program::Branch& branch, Flag flag) {
    const std::optional<bool> known = truth_of(branch.left, flag);
    for (const bool is_set : {false, true}) {
      const Pc next = is_set == (branch.comparison == Comparison::NotEqual) ? branch.target : pc + 1;
      if (known.value_or(is_set) == is_set) reach(next, known ? flag : Flag{branch.left, is_set});
    }
  }

  std::optional<bool> truth_of_result(Pc pc, Flag flag) {
    using Truth = std::optional<bool>;
    return match(
        procedure_.code[pc],
        [](const program::Constant& op) {
          const auto* number = std::get_if<std::int64_t>(&op.value);
          return number != nullptr ? Truth(*number != 0) : Truth();
        },
        [&](const program::Move& op) { return truth_of(op.from, flag); },
        [&](const program::InstanceOf& op) { return op.from == holder_ ? Truth(false) : Truth(); },
        [&](const program::Invoke& op) {
          const Call& call = walker_.model_.calls[walker_.model_.link<CallId>({method_, pc})];
          const auto passed = std::ranges::find(op.arguments, holder_);
          if (call.is_callin || call.targets.size() != 1 || passed == op.arguments.end() ||
              op.method.signature->result != "boolean") {
            return Truth();
          }
          return walker_.answer_to_null(call.targets.front().callee, passed - op.arguments.begin());
        },
        [](const auto&) { return Truth(); });
  }

  NullWalker& walker_;
  MethodId method_;
  const Procedure& procedure_;
  Register holder_;
  boost::unordered_flat_map<Pc, Flag> flags_;
  std::vector<Pc> pending_;
};

std::vector<Pc> NullWalker::walk(Point start, Register holder) {
  Walk walk(*this, start.method, holder);
  walk.run(start.pc);
  return std::move(walk.reached);
}

std::optional<bool> NullWalker::answer_to_null(MethodId method, std::size_t parameter) {
  if (depth_ == kMaxDepthOfPredicates) return std::nullopt;
  // A predicate that calls itself finds no answer yet.
  const auto [known, is_new] = answers_.try_emplace({method, parameter});
  if (!is_new) return known->second;
  Walk walk(*this, method, model_.procedures[method].body().parameters[parameter]);
  ++depth_;
  walk.run(0);
  --depth_;
  return known->second = walk.answer();
}

}  // namespace hindsight::model
