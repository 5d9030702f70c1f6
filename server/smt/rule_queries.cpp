#include "smt/rule_queries.h"

#include <utility>
#include <vector>

#include "smt/prover.h"
#include "smt/rule_encoding.h"

namespace hindsight::smt {
namespace {

constexpr unsigned kRuleQuerySteps = 300'000;
/// How many applications of rules one query may hold.
constexpr int kRuleApplications = 12;

/// An editor lints a whole file after each edit, which leaves most of its queries as they were.
Answers& earlier_answers() {
  static Answers answers;
  return answers;
}

/// "The rules hold at every index" alternates quantifiers, and so is outside EPR. This applies them to the target, then
/// to the messages that it needs, then to those that these need, and so on.
void apply_rules(RuleEncoding& encoding, const std::vector<const logic::Rule*>& rules,
                 const RuleEncoding::Occurrence& target, z3::expr_vector& facts) {
  std::vector<RuleEncoding::Occurrence> occurrences{target};
  int applications = 0;
  for (std::size_t next = 0; next < occurrences.size() && applications < kRuleApplications; ++next) {
    const RuleEncoding::Occurrence occurrence = occurrences[next];
    for (const logic::Rule* rule : rules) {
      if (!encoding.may_target(*rule, occurrence)) continue;
      ++applications;
      facts.push_back(
          z3::implies(encoding.targets(*rule, occurrence.index), encoding.formula_is(true, *rule, occurrence.index)));
    }
    for (const RuleEncoding::Occurrence& needed : encoding.take_occurrences()) occurrences.push_back(needed);
  }
}

std::vector<const logic::Rule*> rules_other_than(const logic::Rule& rule, RuleQueries::Rules others) {
  std::vector<const logic::Rule*> rules(others.begin(), others.end());
  std::erase(rules, &rule);
  return rules;
}

}  // namespace

RuleQueries::RuleQueries(Deadline deadline, IsSubtype is_subtype)
    : prover_(std::make_unique<Prover>(kRuleQuerySteps, std::move(deadline), &earlier_answers())),
      is_subtype_(std::move(is_subtype)) {}

RuleQueries::~RuleQueries() = default;

bool RuleQueries::never_holds(const logic::Rule& rule) {
  return prover_->refutes([&](z3::expr_vector& facts) {
    RuleEncoding encoding(facts.ctx());
    const z3::expr index = encoding.occurrence_of(rule).index;
    facts.push_back(encoding.targets(rule, index) && encoding.formula_is(true, rule, index));
    encoding.add_axioms(is_subtype_, facts);
  });
}

bool RuleQueries::is_implied(const logic::Rule& rule, Rules others) {
  return prover_->refutes([&](z3::expr_vector& facts) {
    RuleEncoding encoding(facts.ctx());
    const RuleEncoding::Occurrence target = encoding.occurrence_of(rule);
    facts.push_back(encoding.targets(rule, target.index) && encoding.formula_is(false, rule, target.index));
    apply_rules(encoding, rules_other_than(rule, others), target, facts);
    encoding.add_axioms(is_subtype_, facts);
  });
}

bool RuleQueries::is_target_impossible(const logic::Rule& rule, Rules others) {
  std::vector<const logic::Rule*> rules = rules_other_than(rule, others);
  rules.push_back(&rule);
  return prover_->refutes([&](z3::expr_vector& facts) {
    RuleEncoding encoding(facts.ctx());
    const RuleEncoding::Occurrence target = encoding.occurrence_of(rule);
    // If the message can occur at all it has a first occurrence, which a cycle of rules contradicts.
    facts.push_back(encoding.first_targets(rule, target.index));
    apply_rules(encoding, rules, target, facts);
    encoding.add_axioms(is_subtype_, facts);
  });
}

}  // namespace hindsight::smt
