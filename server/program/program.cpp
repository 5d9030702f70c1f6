#include "program/program.h"

#include <algorithm>
#include <array>

#include "support/hash.h"

namespace hindsight::program {

std::size_t Program::SignatureKey::operator()(const Signature& signature) const {
  std::uint64_t seed = std::hash<Symbol>{}(signature.result);
  for (const Symbol parameter : signature.parameters) seed = mix(seed, std::hash<Symbol>{}(parameter));
  return seed;
}

bool Program::SignatureKey::operator()(const Signature& left, const Signature& right) const {
  return left.result == right.result && left.parameters == right.parameters;
}

const Signature* Program::signature(std::vector<Symbol> parameters, Symbol result) const {
  if (base_ != nullptr) return base_->signature(std::move(parameters), result);
  const std::scoped_lock lock(signatures_mutex_);
  return &*signatures_.insert(Signature{std::move(parameters), result}).first;
}

void Program::add_class(Class added) {
  const auto [entry, is_new] = by_name_.try_emplace(added.name);
  if (is_new) entry->second = &classes_.emplace_back(std::move(added));
}

const Class* Program::find(Symbol name) const {
  if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
  if (base_ != nullptr) return base_->find(name);
  const std::scoped_lock lock(library_mutex_);
  auto known = library_classes_.find(name);
  if (known == library_classes_.end()) {
    std::optional<Class> found;
    for (auto library = libraries_.begin(); !found && library != libraries_.end(); ++library) {
      found = (*library)(name, *this);
    }
    known = library_classes_.emplace(name, std::move(found)).first;
  }
  return known->second ? &*known->second : nullptr;
}

std::string source_path(const Class& owner) {
  const std::string_view name = owner.name.view();
  const std::size_t simple_start = name.rfind('.') + 1;
  std::string path(name.substr(0, simple_start));
  std::ranges::replace(path, '.', '/');
  // Shrinkers and desugaring leave placeholders such as `SourceFile` and `lambda`, which have no extension.
  if (owner.source_file.view().find('.') != std::string_view::npos) return path + owner.source_file.str();
  std::string_view simple = name.substr(simple_start);
  if (simple.starts_with("-$$Lambda$")) simple.remove_prefix(std::string_view("-$$Lambda$").size());
  return path + std::string(simple.substr(0, simple.find('$', 1))) + ".java";
}

bool is_primitive(std::string_view type) {
  static constexpr std::array<std::string_view, 9> kPrimitives{"boolean", "byte",  "char",   "short", "int",
                                                               "long",    "float", "double", "void"};
  return std::ranges::find(kPrimitives, type) != kPrimitives.end();
}

std::string dotted(std::string_view type) {
  std::string name(type);
  std::ranges::replace(name, '$', '.');
  return name;
}

}  // namespace hindsight::program
