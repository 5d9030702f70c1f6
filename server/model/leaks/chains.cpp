#include "model/leaks/chains.h"

#include <algorithm>
#include <deque>
#include <set>

#include "model/coroutines/wording.h"
#include "model/leaks/probes.h"

namespace hindsight::model {
namespace {

/// Points-to sets blur as a chain grows, and nobody would follow a longer one.
constexpr std::size_t kMostLinks = 4;

/// An instruction that makes a reference to what a register holds.
struct Reference {
  Link::Kind kind;
  Point point;
  Register value;
};

class ReferenceWalker {
 public:
  explicit ReferenceWalker(const Model& model) : model_(model), tests_(model.conventions.obsolescence_tests()) {
    for (const Field& field : model.fields) {
      if (field.open || !is_written(field.owner)) continue;
      std::vector<Reference> writes;
      for (const Point write : field.writes) {
        if (const auto* store = std::get_if<program::StoreField>(&model.operation(write)))
          writes.push_back({Link::Kind::Field, write, store->from});
      }
      if (field.is_static) roots_.push_back(writes);
      if (!field.is_static) std::ranges::copy(writes, std::back_inserter(fields_of_[field.owner]));
    }
    for (const Call& call : model.calls) {
      if (!call.is_callin || !model.procedures[call.point.method].reachable) continue;
      if (is_said(logic::Convention::Registering, call)) roots_.push_back(arguments_of(call, Link::Kind::Registration));
      if (is_said(logic::Convention::Storing, call)) stores_.push_back(&call);
    }
  }

  std::vector<ReferenceChain> run() && {
    for (const std::vector<Reference>& root : roots_) walk_from(root);
    return std::move(chains_);
  }

 private:
  struct Path {
    std::vector<Link> links;
    Reference next;
  };

  bool is_written(Symbol type) const {
    const program::Class* owner = model_.classes.find(type);
    return owner != nullptr && !is_part_of_coroutine(*owner) && !is_leak_probe(*owner);
  }

  bool is_said(logic::Convention convention, const Call& call) const {
    return model_.conventions.holds(convention, model_.invoke(call).method);
  }

  std::vector<Reference> arguments_of(const Call& call, Link::Kind kind) const {
    std::vector<Reference> references;
    for (const Register argument : model_.invoke(call).arguments | std::views::drop(call.form.has_receiver ? 1 : 0))
      references.push_back({kind, call.point, argument});
    return references;
  }

  /// Breadth first, so that each type is reached by its shortest chain.
  void walk_from(const std::vector<Reference>& root) {
    std::deque<Path> pending;
    for (const Reference& reference : root) pending.push_back({{}, reference});
    BitSet visited;
    std::set<std::tuple<Link::Kind, std::uint32_t, const Conventions::Obsolescence*>> ends;
    for (; !pending.empty(); pending.pop_front()) {
      const Path& path = pending.front();
      const auto through = [&](Symbol type) {
        std::vector<Link> links = path.links;
        links.push_back({path.next.kind, path.next.point, type});
        return links;
      };
      const auto ends_at = [&](Symbol type) {
        const auto test = std::ranges::find_if(
            tests_, [&](const auto& one) { return model_.hierarchy.is_subtype(type, one.type()); });
        if (test == tests_.end()) return false;

        const std::uint32_t field_or_call = model_.procedures[path.next.point.method].links[path.next.point.pc];
        if (ends.emplace(path.next.kind, field_or_call, &*test).second)
          chains_.push_back({through(test->type()), *test});
        return true;
      };
      const RegisterInfo& value = model_.procedures[path.next.point.method].registers[path.next.value];
      if (value.domain.foreign && value.type) ends_at(value.type);
      if (value.traced == nullptr) continue;
      for (const std::uint32_t site : *value.traced) {
        const Symbol type = model_.sites[SiteId(site)].type;
        if (ends_at(type) || path.links.size() + 1 == kMostLinks || !visited.insert(site)) continue;
        for (const Reference& onward : references_from(SiteId(site))) pending.push_back({through(type), onward});
      }
    }
  }

  std::vector<Reference> references_from(SiteId site) const {
    const auto may_be_site = [&](const Domain& objects) {
      return objects.sites != nullptr && objects.sites->contains(site.index);
    };
    std::vector<Reference> references;
    for (const Symbol type : model_.hierarchy.ancestry(model_.sites[site].type).types) {
      std::ranges::copy_if(listed_under(fields_of_, type), std::back_inserter(references), [&](const Reference& write) {
        const Register object = std::get<program::StoreField>(model_.operation(write.point)).object;
        return may_be_site(model_.procedures[write.point.method].registers[object].domain);
      });
    }
    for (const Call* store : stores_) {
      const BitSet* own = model_.procedures[store->point.method].registers[model_.invoke(*store).arguments[0]].own;
      if (may_be_site({.sites = own}))
        std::ranges::copy(arguments_of(*store, Link::Kind::Element), std::back_inserter(references));
    }
    return references;
  }

  const Model& model_;
  const std::vector<Conventions::Obsolescence> tests_;
  /// For each static field and each registering call.
  std::vector<std::vector<Reference>> roots_;
  std::unordered_map<Symbol, std::vector<Reference>> fields_of_;
  std::vector<const Call*> stores_;
  std::vector<ReferenceChain> chains_;
};

}  // namespace

std::vector<ReferenceChain> find_reference_chains(const Model& model) { return ReferenceWalker(model).run(); }

}  // namespace hindsight::model
