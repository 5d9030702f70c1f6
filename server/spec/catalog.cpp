#include "spec/catalog.h"

#include <algorithm>
#include <cctype>

#include "bytecode/index/framework_index.h"
#include "bytecode/load.h"
#include "logic/printing.h"
#include "logic/trait.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

bool is_callable(const program::Method& method) {
  using program::Access;
  return (method.access.bits & (Access::Private | Access::Synthetic | Access::Bridge)) == 0 &&
         method.name != "<clinit>";
}

bool declares_match(const program::Class& owner, const logic::MessagePattern& pattern) {
  return std::ranges::any_of(owner.methods, [&](const program::Method& method) {
    const std::size_t count = method.signature->parameters.size();
    return (pattern.more_arguments ? count >= pattern.arguments.size() : count == pattern.arguments.size()) &&
           logic::matches_method(pattern.method, method.name.view());
  });
}

}  // namespace

bool has_own_name(std::string_view type) {
  for (std::size_t at = type.find('$'); at != std::string_view::npos; at = type.find('$', at + 1)) {
    if (at + 1 == type.size() || std::isalpha(static_cast<unsigned char>(type[at + 1])) == 0) return false;
  }
  return type.find('-') == std::string_view::npos;
}

Catalog::Catalog(std::shared_ptr<const program::App> app)
    : app_(app ? std::move(app) : bytecode::load({})), hierarchy_(app_->program) {}

const program::Class* Catalog::find(std::string_view type) const {
  constexpr int kDeepestNesting = 8;
  std::string name(type);
  // Any number of the last dots may stand for `$`.
  for (int nesting = 0; nesting < kDeepestNesting; ++nesting) {
    if (const program::Class* found = app_->program.find(app_->program.symbol(name))) return found;
    const std::size_t dot = name.rfind('.');
    if (dot == std::string::npos) break;
    name[dot] = '$';
  }
  return nullptr;
}

const program::Hierarchy::Ancestry* Catalog::trace(const std::string& type) const {
  const program::Class* defined = find(type);
  return defined != nullptr ? &hierarchy_.ancestry(defined->name) : nullptr;
}

logic::TypeNames Catalog::ancestry(const std::string& type) const {
  const program::Hierarchy::Ancestry* traced = trace(type);
  if (traced == nullptr) return {type};
  logic::TypeNames names;
  for (const Symbol each : traced->types) names.push_back(program::dotted(each.view()));
  return names;
}

bool Catalog::is_subtype(const std::string& type, const std::string& super) const {
  return std::ranges::count(ancestry(type), super) > 0;
}

bool Catalog::is_complete(const std::string& type) const {
  const program::Hierarchy::Ancestry* traced = trace(type);
  return traced != nullptr && !traced->missing_class && !traced->missing_interface;
}

std::vector<Member> Catalog::methods(const logic::TypeNames& types) const {
  std::vector<Member> found;
  for (const std::string& type : types) {
    for (const std::string& ancestor : ancestry(type)) {
      const program::Class* owner = find(ancestor);
      if (owner == nullptr) continue;
      for (const program::Method& method : owner->methods) {
        if (is_callable(method) && (method.name != logic::kConstructor || ancestor == type))
          found.push_back({owner, &method});
      }
    }
  }
  return found;
}

std::vector<Member> Catalog::overloads(const logic::TypeNames& types, std::string_view method) const {
  std::vector<Member> found;
  for (const Member& each : methods(types)) {
    const auto hides = [&](const Member& nearer) {
      return program::declares(*each.owner, *each.member, nearer.member->name, nearer.member->signature);
    };
    if (each.member->name == method && std::ranges::none_of(found, hides)) found.push_back(each);
  }
  std::ranges::stable_sort(found, {}, arity);
  return found;
}

bool Catalog::has_method(const std::string& type, const logic::MessagePattern& pattern) const {
  const program::Hierarchy::Ancestry* traced = trace(type);
  if (traced == nullptr) return false;
  const std::size_t searched = pattern.method == logic::kConstructor ? 1 : traced->types.size();
  return std::ranges::any_of(traced->types | std::views::take(searched), [&](Symbol ancestor) {
    const program::Class* owner = app_->program.find(ancestor);
    return owner != nullptr && declares_match(*owner, pattern);
  });
}

bool Catalog::subtype_has_method(const std::string& type, const logic::MessagePattern& pattern) const {
  const program::Class* wanted = find(type);
  if (wanted == nullptr || pattern.method == logic::kConstructor) return false;
  std::vector<Symbol> declarers;
  const auto consider = [&](const program::Class* candidate) {
    if (candidate != nullptr && declares_match(*candidate, pattern)) declarers.push_back(candidate->name);
  };
  for (const std::string_view name : bytecode::framework_index_declarers(pattern.method))
    consider(app_->program.find(app_->program.symbol(name)));
  for (const program::Class& each : app_->program.classes()) consider(&each);
  const auto is_wanted = [&](Symbol each) { return hierarchy_.is_subtype(each, wanted->name); };
  if (declarers.empty() || std::ranges::any_of(declarers, is_wanted)) return !declarers.empty();
  // An activity that is a listener has the methods of both.
  return std::ranges::any_of(app_->program.classes(), [&](const program::Class& each) {
    return is_wanted(each.name) &&
           std::ranges::any_of(declarers, [&](Symbol owner) { return hierarchy_.is_subtype(each.name, owner); });
  });
}

const Catalog& Catalog::standard() const {
  if (!standard_) standard_ = std::make_unique<const Catalog>();
  return *standard_;
}

const std::vector<std::string>& Catalog::type_names() const {
  if (!type_names_.empty()) return type_names_;
  std::vector<std::string_view> names = bytecode::framework_index_names();
  for (const program::Class& each : app_->program.classes()) names.push_back(each.name.view());
  for (const std::string_view name : names) {
    if (has_own_name(name)) type_names_.push_back(program::dotted(name));
  }
  std::ranges::stable_sort(type_names_);
  type_names_.erase(std::unique(type_names_.begin(), type_names_.end()), type_names_.end());
  return type_names_;
}

std::vector<std::string> Catalog::types_named(std::string_view simple) const {
  const std::string wanted = lower_case(simple);
  std::vector<std::string> found;
  for (const std::string& type : type_names()) {
    const std::string_view name = logic::simple_name(type);
    if (name.size() == wanted.size() && lower_case(name) == wanted) found.push_back(type);
  }
  std::ranges::stable_sort(found, {}, [](const std::string& type) { return std::pair(obscurity(type), type.size()); });
  return found;
}

int Catalog::obscurity(std::string_view type) {
  if (type.starts_with("android."))
    return type.starts_with("android.support.") || type.starts_with("android.arch.") ||
                   type.starts_with("android.databinding.")
               ? 1
               : 0;
  if (type.starts_with("androidx.")) return 1;
  return type.starts_with("java.") ? 2 : 3;
}

}  // namespace hindsight::spec
