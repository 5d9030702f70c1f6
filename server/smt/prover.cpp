#include "smt/prover.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <new>
#include <stop_token>
#include <type_traits>
#include <utility>

namespace hindsight::smt {
namespace {

using OwnedContext = std::unique_ptr<std::remove_pointer_t<Z3_context>, decltype(&Z3_del_context)>;

/// `z3::context` would crash where Z3 has no memory for one.
OwnedContext make_context() {
  Z3_context made = Z3_mk_context_rc(nullptr);
  if (made == nullptr) throw std::bad_alloc();
  return {made, Z3_del_context};
}

}  // namespace

struct Prover::Engine {
  explicit Engine(unsigned resource_limit) {
    z3::params parameters(context);
    parameters.set("rlimit", resource_limit);
    // Z3 would otherwise swap the process's SIGINT handler around each query.
    parameters.set("ctrl_c", false);
    // The older simplex solver has far less to set up, which is most of the cost of a small query.
    parameters.set("arith.solver", 2U);
    solver.set(parameters);
  }

  void stop_at(Deadline::Clock::time_point end) {
    if (end == Deadline::Clock::time_point::max()) return;
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(end - Deadline::Clock::now()).count();
    context.set("timeout", static_cast<int>(std::clamp<std::int64_t>(left, 1, std::numeric_limits<int>::max())));
  }

  OwnedContext owned = make_context();
  z3::scoped_context wrapper{owned.get()};
  z3::context& context = wrapper();
  z3::solver solver{context, z3::solver::simple()};
};

Prover::Prover(unsigned resource_limit, Deadline deadline, Answers* answers)
    : resource_limit_(resource_limit), deadline_(std::move(deadline)), answers_(answers) {}

Prover::~Prover() = default;

bool Prover::refutes(const Query& query, std::string* script) {
  if (deadline_.passed()) return false;
  if (!engine_) engine_ = std::make_unique<Engine>(resource_limit_);
  try {
    z3::expr_vector facts(engine_->context);
    query(facts);
    const Answers::Digest digest = answers_ != nullptr ? Answers::digest_of(facts) : 0;
    if (const auto known = answers_ != nullptr ? answers_->find(digest) : std::nullopt) return *known;
    engine_->solver.push();
    for (const z3::expr& fact : facts) engine_->solver.add(fact);
    if (script != nullptr) *script = engine_->solver.to_smt2("unsat");

    engine_->stop_at(deadline_.end());
    const std::stop_callback interruption(deadline_.cancellation(), [this] { Z3_interrupt(engine_->context); });
    const z3::check_result answer = deadline_.cancelled() ? z3::unknown : engine_->solver.check();
    engine_->solver.pop();
    if (answers_ != nullptr && !deadline_.passed()) answers_->add(digest, answer == z3::unsat);
    return answer == z3::unsat;
  } catch (const z3::exception&) {
    // Z3 throws when it is stopped outside its search. This query's formulas must not reach the next.
    engine_.reset();
    return false;
  }
}

z3::expr all_of(const z3::expr_vector& parts) {
  if (parts.empty()) return parts.ctx().bool_val(true);
  return parts.size() == 1 ? parts[0] : z3::mk_and(parts);
}

z3::expr any_of(const z3::expr_vector& parts) {
  if (parts.empty()) return parts.ctx().bool_val(false);
  return parts.size() == 1 ? parts[0] : z3::mk_or(parts);
}

}  // namespace hindsight::smt
