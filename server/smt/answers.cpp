#include "smt/answers.h"

#include "support/hash.h"

namespace hindsight::smt {
namespace {

constexpr std::size_t kMostAnswers = 100'000;

class TermDigests {
 public:
  Answers::Digest of(const z3::expr& term) {
    if (const auto known = known_.find(term.id()); known != known_.end()) return known->second;
    const Answers::Digest digest = mix(of_structure(term), term.get_sort().name().str());
    return known_[term.id()] = digest;
  }

 private:
  Answers::Digest of_structure(const z3::expr& term) {
    Answers::Digest digest = mix(0, term.kind());
    if (term.is_numeral()) return mix(digest, Z3_get_numeral_string(term.ctx(), term));
    if (term.is_var()) return mix(digest, Z3_get_index_value(term.ctx(), term));
    if (term.is_quantifier()) {
      return mix(mix(mix(digest, term.is_forall() ? 1 : 0), Z3_get_quantifier_num_bound(term.ctx(), term)),
                 of(term.body()));
    }
    digest = mix(digest, term.decl().name().str());
    for (unsigned index = 0; index < term.num_args(); ++index) digest = mix(digest, of(term.arg(index)));
    return digest;
  }

  std::unordered_map<unsigned, Answers::Digest> known_;
};

}  // namespace

Answers::Digest Answers::digest_of(const z3::expr_vector& facts) {
  TermDigests terms;
  Digest digest = 0;
  for (const z3::expr& fact : facts) digest = mix(digest, terms.of(fact));
  return digest;
}

std::optional<bool> Answers::find(Digest query) const {
  const std::scoped_lock lock(mutex_);
  const auto found = refuted_.find(query);
  return found != refuted_.end() ? std::optional(found->second) : std::nullopt;
}

void Answers::add(Digest query, bool is_refuted) {
  const std::scoped_lock lock(mutex_);
  if (refuted_.size() == kMostAnswers) refuted_.clear();
  refuted_.emplace(query, is_refuted);
}

}  // namespace hindsight::smt
