#pragma once

// Digests of the parts of a model that are equal in two builds if the parts mean the same.
//
// A struct is digested member by member, so that one which gains a member is still digested in full. A member that is
// an id or a pointer of a kind not listed here does not compile.

#include <map>
#include <optional>
#include <ranges>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <variant>

#include <boost/pfr/core.hpp>

#include "support/hash.h"
#include "workspace/live/rebuild/names.h"

namespace hindsight::workspace::live {

/// It belongs to one thread.
class Digester {
 public:
  /// `vocabulary` is the model's, or that of a system on it.
  Digester(const model::Model& model, const model::Vocabulary& vocabulary, const Names& names)
      : model_(model), vocabulary_(vocabulary), names_(names) {}

  template <class... Parts>
  Digest operator()(const Parts&... parts) {
    Digest digest = kSeed;
    ((digest = mix(digest, of(parts))), ...);
    return digest;
  }

  /// With its place in the hierarchy.
  Digest type(Symbol name);
  /// What running an access to the field depends on, and what the analysis of one does.
  Digest declaration(model::FieldId field);
  Digest facts(model::FieldId field);

  /// The sites of `domain`, but for the plain ones that come along with its foreign objects. Whatever such an object
  /// can do there, a foreign one can do too, so it makes no difference how many such sites the app has.
  BitSet distinguished_sites(const logic::Domain& domain) const;

 private:
  static constexpr Digest kSeed = 0x243F6A8885A308D3ULL;

  template <class Part>
  Digest of(const Part& part) {
    Digest digest = kSeed;
    const auto add = [&](const auto& member) { digest = mix(digest, of(member)); };
    if constexpr (std::is_integral_v<Part> || std::is_enum_v<Part>) {
      return static_cast<Digest>(part);
    } else if constexpr (std::ranges::range<Part>) {
      for (const auto& element : part) add(element);
    } else {
      static_assert(std::is_aggregate_v<Part>, "say how this type is digested");
      boost::pfr::for_each_field(part, add);
    }
    return digest;
  }
  template <class Part>
  Digest of(const std::optional<Part>& part) {
    return part ? (*this)(*part) : 0;
  }
  template <class... Cases>
  Digest of(const std::variant<Cases...>& part) {
    return std::visit([&](const auto& one) { return (*this)(part.index(), one); }, part);
  }

  static Digest of(std::string_view text) { return std::hash<std::string_view>{}(text); }
  Digest of(Symbol symbol) { return names_.of(symbol); }
  Digest of(const program::Literal& literal);
  /// Which of several lambdas it means is left to the call's targets.
  Digest of(const program::MethodRef& method) {
    return (*this)(method.owner, unnumbered(method.name.view()), method.signature);
  }
  static Digest of(program::Register holder) { return holder.index; }
  Digest of(const program::Signature* signature) { return of(*signature); }
  Digest of(model::MethodId method) { return method ? names_.methods[method] : 0; }
  Digest of(model::FieldId field) { return field ? names_.fields[field] : 0; }
  Digest of(logic::NameId name) { return name ? (*this)(unnumbered(vocabulary_.spelling(name).view())) : 0; }
  Digest of(model::SiteId site);
  Digest of(logic::TypeId id);
  Digest of(const logic::Term& term);
  Digest of(const logic::Shape* shape);
  Digest of(const logic::Domain& domain);
  Digest of(const model::RegisterInfo& info);

  BitSet implied_sites(const logic::Domain& domain) const;
  Digest sum_of_sites(const BitSet& sites);

  const model::Model& model_;
  const model::Vocabulary& vocabulary_;
  const Names& names_;
  std::unordered_map<Symbol, Digest> types_;
  std::map<std::pair<const BitSet*, logic::TypeId>, Digest> objects_;
};

}  // namespace hindsight::workspace::live
