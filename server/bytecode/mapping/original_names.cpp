#include "bytecode/mapping/original_names.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bytecode/descriptor.h"
#include "bytecode/lambda.h"

namespace hindsight::bytecode::mapping {
namespace {

using program::Access;
using program::Class;
using program::Method;

bool is_virtual(const Method& method) {
  return !method.access.has(Access::Static) && !method.access.has(Access::Private) && method.name != "<init>";
}

/// The original name in the entry that `fits`, or empty. Any entry will do for a member that `is_alone` with its name.
template <class Fits>
std::string_view listed_name(const ClassEntry::Members& members, Symbol shrunk_name, bool is_alone, Fits fits) {
  const auto entries = members.find(shrunk_name.view());
  if (entries == members.end()) return {};
  const auto found = std::ranges::find_if(entries->second, fits);
  if (found == entries->second.end() && !is_alone) return {};
  const std::string_view name = (found != entries->second.end() ? *found : entries->second.front()).frames.back().name;
  return name.starts_with('<') ? std::string_view() : name;
}

template <class Member>
bool has_unique_name(const std::vector<Member>& members, const Member& member) {
  return std::ranges::count(members, member.name, &Member::name) == 1;
}

std::string with_suffix(std::string_view name, Symbol shrunk_name) {
  return fmt::format("{}${}", name, shrunk_name.view());
}

}  // namespace

class OriginalNames::Chooser {
 public:
  Chooser(OriginalNames& names, const program::Hierarchy& shrunk) : names_(names), shrunk_(shrunk) {}

  void run() {
    const auto& classes = shrunk_.program().classes();
    for (const Class& owner : classes) join_overrides(owner);
    for (const Class& owner : classes) {
      if (const ClassEntry* entry = names_.mapping_.find(owner.name.view())) {
        name_fields(owner, *entry);
        name_methods(owner, *entry);
      }
    }
    for (const Class& owner : classes) keep_framework_names(owner);
    for (const Class& owner : classes) separate_clashes(owner);
    for (const Class& owner : classes) {
      for (const Method& method : owner.methods) {
        if (const Method* family = family_of(&method); family != &method) names_.methods_[&method] = names_.of(*family);
      }
    }
  }

 private:
  /// The method that stands for all those that must share a name.
  const Method* family_of(const Method* method) const {
    for (auto next = joined_.find(method); next != joined_.end(); next = joined_.find(method)) method = next->second;
    return method;
  }

  /// The class's own methods and the virtual ones of its supertypes: either those in the index, or the others.
  std::vector<const Method*> methods_seen_by(const Class& owner, bool from_index) const {
    std::vector<const Method*> seen;
    for (const Symbol type : shrunk_.ancestry(owner.name).types) {
      const Class* declaring = shrunk_.program().find(type);
      if (declaring == nullptr || (declaring->origin == program::Origin::Index) != from_index) continue;
      for (const Method& method : declaring->methods) {
        if (declaring == &owner || is_virtual(method)) seen.push_back(&method);
      }
    }
    return seen;
  }
  std::vector<const Method*> app_methods(const Class& owner) const { return methods_seen_by(owner, false); }
  std::vector<const Method*> framework_methods(const Class& owner) const { return methods_seen_by(owner, true); }

  void join_overrides(const Class& owner) {
    std::map<std::pair<std::string_view, const program::Signature*>, const Method*> first_seen;
    for (const Method* method : app_methods(owner)) {
      if (!is_virtual(*method)) continue;
      const Method* overrider =
          family_of(first_seen.try_emplace({method->name.view(), method->signature}, method).first->second);
      if (const Method* overridden = family_of(method); overridden != overrider) joined_[overrider] = overridden;
    }
  }

  void name_fields(const Class& owner, const ClassEntry& entry) {
    std::set<std::string_view> used;
    std::vector<std::pair<const program::Field*, std::string_view>> renamed;
    for (const program::Field& field : owner.fields) {
      const std::string type = names_.of_type(field.type.view());
      const auto fits = [&](const MemberEntry& listed) { return listed.frames.back().type == type; };
      const std::string_view name = listed_name(entry.fields, field.name, has_unique_name(owner.fields, field), fits);
      if (name.empty() || field.name == name) {
        used.insert(field.name.view());
      } else {
        renamed.emplace_back(&field, name);
      }
    }
    for (const auto& [field, name] : renamed) {
      names_.fields_[field] = used.insert(name).second ? std::string(name) : with_suffix(name, field->name);
    }
  }

  std::string_view listed_method_name(const Class& owner, const ClassEntry& entry, const Method& method) const {
    std::vector<std::string> types;
    types.reserve(method.signature->parameters.size());
    for (const Symbol type : method.signature->parameters) types.push_back(names_.of_type(type.view()));
    const std::string parameters = fmt::format("{}", fmt::join(types, ","));
    const std::string result = names_.of_type(method.signature->result.view());
    return listed_name(entry.methods, method.name, has_unique_name(owner.methods, method),
                       [&](const MemberEntry& listed) {
                         if (!listed.shrunk_descriptor.empty())
                           return method_signature(listed.shrunk_descriptor, shrunk_.program()) == method.signature;
                         return listed.frames.back().parameters == parameters && listed.frames.back().type == result;
                       });
  }

  /// A family takes the name of its topmost method, else the first that is listed. But if the shrinker kept the name
  /// of any of them, something outside the app may rely on it.
  void name_methods(const Class& owner, const ClassEntry& entry) {
    for (const Method& method : owner.methods) {
      const std::string_view name = listed_method_name(owner, entry, method);
      const Method* family = family_of(&method);
      if (name.empty() || kept_.contains(family)) continue;
      if (method.name == name || method.name.view().starts_with('<')) {
        keep(family);
      } else if (family == &method || !names_.methods_.contains(family)) {
        names_.methods_[family] = name;
      }
    }
  }

  void keep(const Method* family) {
    kept_.insert(family);
    names_.methods_.erase(family);
  }

  void keep_framework_names(const Class& owner) {
    std::unordered_set<Symbol> declared;
    for (const Method* method : framework_methods(owner)) declared.insert(method->name);
    for (const Method* method : app_methods(owner)) {
      if (is_virtual(*method) && declared.contains(method->name)) keep(family_of(method));
    }
  }

  void separate_clashes(const Class& owner) {
    std::map<std::pair<std::string, const program::Signature*>, const Method*> holders;
    for (const Method* method : app_methods(owner)) {
      const Method* family = family_of(method);
      const Method*& holder = holders[{std::string(names_.of(*family)), family->signature}];
      if (holder == nullptr) holder = family;
      if (holder == family) continue;
      // A name that was not restored must stay. Otherwise the subclass, which comes first, gives way.
      const Method* renamed = names_.methods_.contains(holder) ? std::exchange(holder, family) : family;
      if (names_.methods_.contains(renamed)) names_.methods_[renamed] = with_suffix(names_.of(*renamed), renamed->name);
    }
  }

  OriginalNames& names_;
  const program::Hierarchy& shrunk_;
  /// From a method towards the one that stands for its family.
  std::unordered_map<const Method*, const Method*> joined_;
  std::unordered_set<const Method*> kept_;
};

OriginalNames::OriginalNames(const MappingFile& mapping, const program::Hierarchy& shrunk) : mapping_(mapping) {
  Chooser(*this, shrunk).run();
}

std::string OriginalNames::of_type(std::string_view shrunk_type) const {
  // The rest is an array's brackets, or what a reader added to name a lambda after its holder.
  const std::string_view stem = shrunk_type.substr(0, std::min(shrunk_type.find('['), shrunk_type.find(kLambdaInfix)));
  const ClassEntry* entry = mapping_.find(stem);
  return std::string(entry != nullptr ? entry->original_name : stem).append(shrunk_type.substr(stem.size()));
}

std::string_view OriginalNames::of(const program::Field& field) const {
  const auto found = fields_.find(&field);
  return found == fields_.end() ? field.name.view() : std::string_view(found->second);
}

std::string_view OriginalNames::of(const Method& method) const {
  const auto found = methods_.find(&method);
  return found == methods_.end() ? method.name.view() : std::string_view(found->second);
}

}  // namespace hindsight::bytecode::mapping
