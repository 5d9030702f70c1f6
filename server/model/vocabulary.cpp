#include "model/vocabulary.h"

#include <algorithm>
#include <cctype>

namespace hindsight::model {
namespace {

template <class Relation>
bool any_pair(const std::vector<Symbol>& left, const std::vector<Symbol>& right, const Relation& holds) {
  return std::ranges::any_of(
      left, [&](Symbol one) { return std::ranges::any_of(right, [&](Symbol other) { return holds(one, other); }); });
}

}  // namespace

logic::Sort sort_of(Symbol type) {
  if (!type || type == "void") return logic::Sort::Any;
  if (type == "boolean") return logic::Sort::Boolean;
  return program::is_primitive(type.view()) ? logic::Sort::Number : logic::Sort::Reference;
}

Vocabulary::Vocabulary(const program::Hierarchy& hierarchy, const std::vector<Symbol>& site_types)
    : hierarchy_(&hierarchy) {
  auto sites = std::make_shared<Sites>();
  for (std::uint32_t site = 0; site < site_types.size(); ++site) {
    const program::Hierarchy::Ancestry& ancestry = hierarchy.ancestry(site_types[site]);
    for (const Symbol super : ancestry.types) sites->by_supertype[super].insert(site);
    if (ancestry.missing_class || ancestry.missing_interface || site_types[site].view().ends_with("[]")) {
      sites->irregular[site_types[site]].insert(site);
    }
  }
  sites_ = std::move(sites);
  object_ = type(hierarchy.program().symbol("java.lang.Object"));
  string_ = type(hierarchy.program().symbol("java.lang.String"));
}

logic::TypeId Vocabulary::add_type(std::vector<Symbol> members) {
  auto added = std::make_shared<Type>();
  added->supertypes = hierarchy_->ancestry(members.front()).types;
  for (const Symbol member : members) {
    std::erase_if(added->supertypes, [&](Symbol super) { return !hierarchy_->is_subtype(member, super); });
    if (const auto found = sites_->by_supertype.find(member); found != sites_->by_supertype.end()) {
      added->certainly.insert_all(found->second);
    }
    for (const auto& [site_type, sites] : sites_->irregular) {
      if (site_type.view().ends_with("[]") != member.view().ends_with("[]")) continue;
      if (!hierarchy_->may_be_subtype(site_type, member)) continue;
      (hierarchy_->is_subtype(site_type, member) ? added->certainly : added->possibly).insert_all(sites);
    }
  }
  added->possibly.insert_all(added->certainly);
  added->members = std::move(members);
  return types_.add(std::move(added));
}

logic::TypeId Vocabulary::type(Symbol name) {
  const auto [entry, is_new] = type_ids_.try_emplace(name);
  if (is_new) entry->second = add_type({name});
  return entry->second;
}

logic::NameId Vocabulary::name(Symbol method) {
  const auto [entry, is_new] = name_ids_.try_emplace(method);
  if (is_new) entry->second = names_.add(method);
  return entry->second;
}

logic::Term Vocabulary::text(Symbol content) {
  const auto [entry, is_new] = text_ids_.try_emplace(content, logic::Term::text(texts_.size()));
  if (is_new) texts_.push_back(content);
  return entry->second;
}

logic::Shape::Test Vocabulary::declared(Symbol type_name) {
  const logic::Sort sort = sort_of(type_name);
  return {sort, sort == logic::Sort::Reference ? type(type_name) : logic::TypeId()};
}

/// Rules write `View.OnClickListener` for `View$OnClickListener`. Where nothing defines the type, capitals decide.
Symbol Vocabulary::binary_name(const std::string& dotted) const {
  const program::Program& program = hierarchy_->program();
  for (std::string name = dotted;;) {
    if (program.find(program.symbol(name)) != nullptr) return program.symbol(name);
    const std::size_t dot = name.rfind('.');
    if (dot == std::string::npos) break;
    name[dot] = '$';
  }
  std::string name = dotted;
  bool in_class = false;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] == '.' && in_class) name[i] = '$';
    in_class = in_class || ((i == 0 || name[i - 1] == '.') && std::isupper(static_cast<unsigned char>(name[i])) != 0);
  }
  return program.symbol(name);
}

logic::TypeId Vocabulary::type_named(const logic::TypeNames& names) {
  const auto [entry, is_new] = union_ids_.try_emplace(names);
  if (!is_new) return entry->second;
  std::vector<Symbol> members;
  for (const std::string& dotted : names) members.push_back(binary_name(dotted));
  // An undefined type might be anything, so the variants of a library that this app does not have are left out.
  const auto is_absent = [&](Symbol member) {
    return hierarchy_->program().find(member) == nullptr && !type_ids_.contains(member) &&
           !sites_->by_supertype.contains(member);
  };
  if (std::ranges::all_of(members, is_absent)) return entry->second = add_type(std::move(members));
  std::erase_if(members, is_absent);
  return entry->second = members.size() == 1 ? type(members.front()) : add_type(std::move(members));
}

std::vector<std::string> Vocabulary::supertype_names(Symbol type) const {
  std::vector<std::string> names;
  for (const Symbol super : hierarchy_->ancestry(type).types) names.push_back(program::dotted(super.view()));
  return names;
}

logic::NameId Vocabulary::method_named(const std::string& method) { return name(hierarchy_->program().symbol(method)); }

logic::Term Vocabulary::text(const std::string& content) { return text(hierarchy_->program().symbol(content)); }

bool Vocabulary::is_subtype(logic::TypeId type, logic::TypeId super) const {
  if (type == super || super == object_) return true;
  return subtypes_(type, super, [&] {
    if (any_pair(types_[type]->supertypes, members(super), std::equal_to<>())) return true;
    if (members(super).size() == 1 && !members(super).front().view().ends_with("[]")) return false;
    return std::ranges::all_of(members(type), [&](Symbol member) {
      return std::ranges::any_of(members(super), [&](Symbol wide) { return hierarchy_->is_subtype(member, wide); });
    });
  });
}

bool Vocabulary::may_overlap(logic::TypeId left, logic::TypeId right) const {
  return overlaps_(left, right, [&] {
    return is_subtype(left, right) || is_subtype(right, left) ||
           any_pair(members(left), members(right), [&](Symbol a, Symbol b) { return hierarchy_->may_overlap(a, b); });
  });
}

bool Vocabulary::related(logic::TypeId left, logic::TypeId right) const {
  return any_pair(members(left), members(right),
                  [&](Symbol a, Symbol b) { return hierarchy_->is_subtype(a, b) || hierarchy_->is_subtype(b, a); });
}

}  // namespace hindsight::model
