#include "workspace/live/rebuild/digester.h"

// Where a member is left out, the struct is taken apart by name, which stops compiling when it gains another.

namespace hindsight::workspace::live {

Digest Digester::type(Symbol name) {
  if (const auto known = types_.find(name); known != types_.end()) return known->second;
  const program::Program& program = model_.app->program;
  Digest digest = (*this)(name, model_.may_be_foreign(name), model_.hierarchy.ancestry(name));
  if (const std::string_view element = name.view().substr(0, name.view().find('[')); name != element) {
    digest = mix(digest, type(program.symbol(element)));
  } else if (const program::Class* defined = program.find(name)) {
    digest = (*this)(digest, defined->access, defined->origin, model_.classes.contains(name));
  }
  return types_[name] = digest;
}

Digest Digester::declaration(model::FieldId field) {
  const auto& [owner, name, type, is_static, is_final, open, synthetic, is_constant, may_be_unset, initial, initialised,
               domain, writes] = model_.fields[field];
  return (*this)(field, is_final, open, synthetic, initial, initialised);
}

Digest Digester::facts(model::FieldId field) {
  // An array's element can be anything, which needs no list of every site.
  return field == logic::kElement ? 0
                                  : (*this)(declaration(field), model_.fields[field].domain,
                                            model_.fields[field].is_constant, model_.fields[field].may_be_unset);
}

BitSet Digester::implied_sites(const logic::Domain& domain) const {
  return domain.foreign ? vocabulary_.sites_possibly_of(domain.foreign) & names_.plain_sites : BitSet();
}

BitSet Digester::distinguished_sites(const logic::Domain& domain) const {
  return domain.sites != nullptr ? *domain.sites - implied_sites(domain) : BitSet();
}

Digest Digester::sum_of_sites(const BitSet& sites) {
  Digest sum = 0;
  for (const std::uint32_t site : sites) sum += of(model::SiteId(site));
  return sum;
}

Digest Digester::of(model::SiteId site) {
  return (*this)(names_.sites[site], type(model_.sites[site].type), model_.held.contains(site.index),
                 model_.held_indirectly.contains(site.index), model_.shared.contains(site.index));
}

Digest Digester::of(logic::TypeId id) {
  if (!id) return 0;
  Digest digest = kSeed;
  for (const Symbol member : vocabulary_.members(id)) digest = mix(digest, type(member));
  return digest;
}

Digest Digester::of(const program::Literal& literal) {
  // A string stays as it is, even if it spells a class.
  if (const auto* text = std::get_if<Symbol>(&literal)) return (*this)(text->view());
  return std::visit([&](const auto& one) { return (*this)(literal.index(), one); }, literal);
}

Digest Digester::of(const logic::Term& term) {
  if (term.kind == logic::Term::Kind::Text) return (*this)(term.kind, vocabulary_.spelling(term).view());
  return (*this)(term.kind, term.value);
}

Digest Digester::of(const logic::Shape* shape) {
  if (shape == nullptr) return 0;
  const auto& [number, kind, name, needs_result, needs_receiver, more_arguments, tests] = *shape;
  return (*this)(kind, name, needs_result, needs_receiver, more_arguments, tests);
}

Digest Digester::of(const logic::Domain& domain) {
  const auto& [sites, foreign, low, high, held] = domain;
  const auto [objects, is_new] = objects_.try_emplace({sites, foreign});
  if (is_new) {
    const BitSet lacking = sites != nullptr ? implied_sites(domain) - *sites : implied_sites(domain);
    objects->second = (*this)(foreign, sum_of_sites(distinguished_sites(domain)), sum_of_sites(lacking));
  }
  return (*this)(objects->second, low, high, held);
}

Digest Digester::of(const model::RegisterInfo& info) {
  // `traced` reaches a search only through the exemptions of rules and `Entry::may_be_caught`.
  const auto& [type, constant, domain, traced, own] = info;
  return (*this)(type, constant, domain, logic::Domain{.sites = own});
}

}  // namespace hindsight::workspace::live
